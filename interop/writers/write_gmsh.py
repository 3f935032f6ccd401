"""Meshes a box of volume 24 with Gmsh, and prints the names of the files."""

import json
import sys

import gmsh

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
names = []
for cells in ["triangles", "tetrahedra", "prisms"]:
    for order in [1, 2, 4]:
        gmsh.clear()
        floor = gmsh.model.occ.addRectangle(0, 0, 0, 2, 3)
        gmsh.model.occ.extrude([(2, floor)], 0, 0, 4, [2] * (cells == "prisms"), recombine=cells == "prisms")
        gmsh.model.occ.synchronize()
        gmsh.option.setNumber("Mesh.MeshSizeMin", 1.5)
        gmsh.model.mesh.generate(2 if cells == "triangles" else 3)
        gmsh.model.mesh.setOrder(order)
        names.append(f"{cells}-{order}.msh")
        gmsh.write(f"{sys.argv[1]}/{names[-1]}")
print(json.dumps(names))
