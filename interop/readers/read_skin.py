"""Imports a STEP file with Gmsh's Open CASCADE kernel, and measures its faces and how their normals meet."""

import math
import sys

import gmsh

from sampling import answer, path


def kink(edge, face_pair):
    """The largest angle between two faces along an edge, in degrees."""
    low, high = gmsh.model.getParametrizationBounds(1, edge)
    largest = 0
    for share in (0.1, 0.35, 0.6, 0.85):
        at = [low[0] + share * (high[0] - low[0])]
        if face_pair[0] == face_pair[1]:
            places = [gmsh.model.reparametrizeOnSurface(1, edge, at, face_pair[0], side) for side in (1, -1)]
        else:
            places = [gmsh.model.reparametrizeOnSurface(1, edge, at, face) for face in face_pair]
        normals = [gmsh.model.getNormal(face, place) for face, place in zip(face_pair, places)]
        largest = max(largest, math.degrees(2 * math.asin(min(1, math.dist(*normals) / 2))))
    return largest


gmsh.initialize(sys.argv[:1])
gmsh.option.setNumber("General.Terminal", 0)
gmsh.logger.start()
gmsh.model.occ.importShapes(path)
gmsh.model.occ.synchronize()
faces = gmsh.model.getEntities(2)
uses = {}
for face in faces:
    for _, edge in gmsh.model.getBoundary([face], combined=False, oriented=False):
        uses.setdefault(edge, []).append(face[1])
answer(
    types=sorted(gmsh.model.getType(*face) for face in faces),
    area=sum(gmsh.model.occ.getMass(*face) for face in faces),
    volumes=[gmsh.model.occ.getMass(*solid) for solid in gmsh.model.getEntities(3)],
    kinks=sorted(kink(edge, pair) for edge, pair in uses.items() if len(pair) == 2),
    complaints=[line for line in gmsh.logger.get() if line.startswith(("Warning", "Error"))],
)
