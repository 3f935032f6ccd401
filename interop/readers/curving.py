"""curving.py make|judge CASE FOLDER DEGREE: meshes a part with Gmsh, or judges our curved mesh with Gmsh and VTK."""

import json
import sys
from math import pi

import gmsh
import numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from curved_elements import figures

job, case, folder, degree = sys.argv[1:]
occ, setting = gmsh.model.occ, gmsh.option.setNumber


def opened(name):
    gmsh.clear()
    gmsh.open(f"{folder}/{name}")
    return figures(case)


def make():
    """Writes the part, and its straight mesh in all four forms. Gives the figures of Gmsh's own high-order mesh."""
    if case == "plate":
        occ.cut([(2, occ.addRectangle(-30, -20, 0, 60, 40))], [(2, occ.addDisk(0, 0, 0, 10, 5))])
    elif case == "torus":
        occ.addTorus(0, 0, 0, 20, 10)
    else:
        inlet = [(2, occ.addDisk(30, 0, 0, 10, 10))]
        occ.rotate(inlet, 0, 0, 0, 1, 0, 0, pi / 2)
        occ.revolve(inlet, 0, 0, 0, 0, 0, 1, pi / 2, [4], recombine=True)
    occ.synchronize()
    gmsh.write(f"{folder}/part.step")
    top = 3 if case == "elbow" else 2
    for dimension, name in [(top, "body")] if case == "torus" else [(top - 1, "wall"), (top, "body")]:
        group = gmsh.model.addPhysicalGroup(dimension, [tag for _, tag in gmsh.model.getEntities(dimension)])
        gmsh.model.setPhysicalName(dimension, group, name)
    setting("Mesh.MeshSizeMin", {"plate": 8, "torus": 14, "elbow": 4}[case])
    setting("Mesh.MeshSizeMax", gmsh.option.getNumber("Mesh.MeshSizeMin"))
    setting("Mesh.RecombineAll", case != "torus")
    setting("Mesh.SubdivisionAlgorithm", top == 2)
    gmsh.model.mesh.generate(top)
    for version in (2.2, 4.1):
        for binary in (1, 0):
            setting("Mesh.MshFileVersion", version)
            setting("Mesh.Binary", binary)
            gmsh.write(f"{folder}/straight-{version}-{binary}.msh")
    gmsh.model.mesh.setOrder(int(degree))
    gmsh.write(f"{folder}/gmsh.msh")
    own = opened("gmsh.msh")
    return {**own, "elements": opened("straight-4.1-0.msh")["elements"]}


def gap_from_vtk():
    """The farthest that VTK puts a place of a cell from where Gmsh puts it."""
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(f"{folder}/ours.vtu")
    reader.Update()
    grid, place, gap = reader.GetOutput(), [0.13, 0.71, 0.38], 0
    tags = grid.GetCellData().GetArray("element")
    for index in range(grid.GetNumberOfCells()):
        cell, point = grid.GetCell(index), [0, 0, 0]
        cell.EvaluateLocation(reference(0), place, point, [0] * cell.GetNumberOfPoints())
        own = gmsh.model.mesh.getJacobian(tags.GetValue(index), [2 * x - 1 for x in place])[2]
        gap = max(gap, numpy.linalg.norm(numpy.subtract(point, own)))
    return {"cells": grid.GetNumberOfCells(), "gap": gap}


gmsh.initialize()
setting("General.Terminal", 0)
found = make() if job == "make" else {"old": opened("ours-2.2.msh"), "new": opened("ours-4.1.msh"), "vtk": gap_from_vtk()}
print(f"\n{json.dumps(found)}")
