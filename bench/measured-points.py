"""measured-points.py FILE NOISE: FITPACK's smoothing spline through a list, told its noise. Prints its CPU time and size."""

import json
import sys
import time

import numpy
from scipy.interpolate import splprep

start = time.process_time()
points = numpy.loadtxt(sys.argv[1], delimiter=",")
# The sum of squares that the noise alone leaves; 2% more keeps it from chasing that noise.
(knots, coefficients, degree), _ = splprep(points.T, u=numpy.linspace(0, 1, len(points)), s=1.02 * points.size * float(sys.argv[2]) ** 2)
print(json.dumps({"time": 1000 * (time.process_time() - start), "controlPoints": len(coefficients[0])}))
