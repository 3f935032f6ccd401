"""The CPU milliseconds that VTK takes for the jobs of mesh-tools.bench.ts, as JSON. Arguments: PLY files."""
import json
import sys
import time

import vtk


def read(path):
    reader = vtk.vtkPLYReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def timed(job, *meshes):
    for port, mesh in enumerate(meshes):
        job.SetInputData(port, mesh)
    start = time.process_time()
    job.Update()
    return 1000 * (time.process_time() - start)


first, second, whole, holed = map(read, sys.argv[1:5])
distance = vtk.vtkHausdorffDistancePointSetFilter()
distance.SetTargetDistanceMethodToPointToCell()
decimation = vtk.vtkQuadricDecimation()
decimation.SetTargetReduction(float(sys.argv[5]))
filling = vtk.vtkFillHolesFilter()
filling.SetHoleSize(1)
plane = vtk.vtkPlane()
plane.SetNormal(0, 0, 1)
cutter = vtk.vtkCutter()
cutter.SetCutFunction(plane)
cutter.GenerateValues(20, -0.95, 0.95)
times = {
    "compare": timed(distance, first, second),
    "simplify": timed(decimation, whole),
    "repair": timed(filling, holed),
    "section": timed(cutter, whole),
}
print(json.dumps(times))
