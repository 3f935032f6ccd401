"""Writes a box of volume 24 with VTK, in each of its cells and encodings, and prints the names of the files."""

import json
import sys

from vtkmodules import vtkIOLegacy, vtkIOXML
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellTypes
from vtkmodules.vtkFiltersCore import vtkStripper, vtkTriangleFilter
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

names = []


def box(cell):
    source = vtkCellTypeSource()
    source.SetCellType(vtkCellTypes.GetTypeIdFromClassName(cell))
    source.SetBlocksDimensions(2, 3, 4)
    source.SetCellOrder(3)
    source.Update()
    data = source.GetOutput()
    notes = vtkStringArray()
    notes.SetName("notes")
    notes.InsertNextValue("a long note " * 9)
    data.GetFieldData().AddArray(notes)
    data.GetPoints().GetData().GetRange(-1)
    return data


def through(data, *filters):
    for each in filters:
        each.SetInputData(data)
        each.Update()
        data = each.GetOutput()
    return data


def save(name, writer, data, *settings):
    for method, *arguments in settings:
        getattr(writer, method)(*arguments)
    writer.SetInputData(data)
    writer.SetFileName(f"{sys.argv[1]}/{name}")
    writer.Write()
    names.append(name)


solids = "Tetra Hexahedron Wedge Pyramid QuadraticTetra QuadraticHexahedron QuadraticWedge QuadraticPyramid"
for cell in solids.split() + ["LagrangeHexahedron"]:
    save(f"{cell}.vtu", vtkIOXML.vtkXMLUnstructuredGridWriter(), box(f"vtk{cell}"))
for cell in "Triangle Quad QuadraticTriangle QuadraticQuad LagrangeTriangle LagrangeQuadrilateral".split():
    save(f"sheet-{cell}.vtu", vtkIOXML.vtkXMLUnstructuredGridWriter(), box(f"vtk{cell}"))

grid = box("vtkHexahedron")
polygons = through(grid, vtkGeometryFilter())
strips = through(polygons, vtkTriangleFilter(), vtkStripper())
for mode in ["Ascii", "Binary", "Appended"]:
    for packing in ["None", "ZLib"]:
        for wide in [0, 1]:
            settings = [[f"SetDataModeTo{mode}"], [f"SetCompressorTypeTo{packing}"], ["SetBlockSize", 64]]
            settings += [["SetHeaderType", 32 + 32 * wide], ["SetByteOrder", wide], ["SetEncodeAppendedData", wide]]
            save(f"{mode}-{packing}-{wide}.vtp", vtkIOXML.vtkXMLPolyDataWriter(), [polygons, strips][wide], *settings)
for version in [42, 51]:
    for mode in ["ASCII", "Binary"]:
        for kind, data in [("grid", grid), ("polygons", polygons), ("strips", strips)]:
            settings = [[f"SetFileTypeTo{mode}"], ["SetFileVersion", version]]
            writer = vtkIOLegacy.vtkUnstructuredGridWriter() if data is grid else vtkIOLegacy.vtkPolyDataWriter()
            save(f"{kind}-{version}-{mode}.vtk", writer, data, *settings)
print(json.dumps(names))
