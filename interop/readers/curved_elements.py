"""Samples the elements of Gmsh's current mesh, for the scripts that judge a curved one."""

from itertools import product

import gmsh
import numpy


def sampled(dimension, count=14):
    """For the elements of one dimension: their Jacobians and their points, on a grid of places in each."""
    (kind,) = gmsh.model.mesh.getElementTypes(dimension)
    places = [x for place in product(numpy.linspace(-1, 1, count), repeat=dimension) for x in (*place, 0, 0)[:3]]
    _, determinants, points = gmsh.model.mesh.getJacobians(kind, places)
    return numpy.reshape(determinants, (-1, count**dimension)), numpy.reshape(points, (-1, 3))


def least_ratio():
    dimension = 3 if len(gmsh.model.mesh.getElementTypes(3)) else 2
    jacobians, _ = sampled(dimension, 14 if dimension == 2 else 7)
    return float((jacobians.min(axis=1) / abs(jacobians).max(axis=1)).min())


def from_tube(points, radius):
    return abs(numpy.hypot(numpy.hypot(points[:, 0], points[:, 1]) - radius, points[:, 2]) - 10)


def from_plate(points):
    """From the ellipse with half-axes 10 and 5, to first order in the distance, or from the rectangle around it."""
    x, y = points[:, 0], points[:, 1]
    ellipse = abs((x / 10) ** 2 + (y / 5) ** 2 - 1) / numpy.hypot(x / 50, y / 12.5)
    return numpy.minimum(ellipse, numpy.minimum(abs(abs(x) - 30), abs(abs(y) - 20)))


def from_elbow(points):
    return numpy.minimum(from_tube(points, 30), abs(points[:, :2]).min(axis=1))


distances = {"plate": (1, from_plate), "torus": (2, lambda points: from_tube(points, 20)), "elbow": (2, from_elbow)}


def figures(case):
    """The deviation by the part's closed form, the least Jacobian ratio, and what must survive curving."""
    dimension, distance = distances[case]
    groups = gmsh.model.getPhysicalGroups()
    return {
        "deviation": float(distance(sampled(dimension)[1]).max()),
        "ratio": least_ratio(),
        "nodes": len(gmsh.model.mesh.getNodes()[0]),
        "groups": [[*group, gmsh.model.getPhysicalName(*group), sorted(map(int, gmsh.model.getEntitiesForPhysicalGroup(*group)))] for group in groups],
        "elements": sorted(int(tag) for tags in gmsh.model.mesh.getElements()[1] for tag in tags),
    }
