"""Imports an IGES file with Gmsh's Open CASCADE kernel, in millimetres, and evaluates each free curve and each face."""

import gmsh

from sampling import answer, fractions, pairs, path

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.logger.start()
gmsh.model.occ.importShapes(path, highestDimOnly=False)
gmsh.model.occ.synchronize()
faces = gmsh.model.getEntities(2)
free = [edge for edge in gmsh.model.getEntities(1) if len(gmsh.model.getAdjacencies(*edge)[0]) == 0]
pieces = []
for entity in free + faces:
    ranges = list(zip(*gmsh.model.getParametrizationBounds(*entity)))
    places = pairs if entity in faces else zip(fractions)
    pieces.append([list(gmsh.model.getValue(*entity, [a + s * (b - a) for (a, b), s in zip(ranges, at)])) for at in places])
answer(
    complaints=[line for line in gmsh.logger.get() if line.startswith(("Warning", "Error"))],
    pieces=pieces,
    area=sum(gmsh.model.occ.getMass(*face) for face in faces),
)
