import type { ShapeKind } from '../geometry/shapes.ts'

/** What a menu or a file dialog needs to know of a format. Importing this loads no reader. */
export interface FormatEntry {
  /** The key of its reader and writer in table.ts. */
  id: string
  label: string
  /** Lower case, without the dot; the usual one first. */
  extensions: string[]
  /** The kinds of object that it can write. */
  holds: ShapeKind[]
  reads: boolean
  writes: boolean
  /** Rows of numbers, whose columns, units and closedness the user may set. */
  isPointList: boolean
  /** A format of meshes or clouds that has no field for units, so the window asks for them. */
  lacksUnits?: boolean
}

const both = { reads: true, writes: true, isPointList: false }
const unitless = { ...both, lacksUnits: true }
const pointList = { ...both, isPointList: true }

/** The kinds that can be written as triangles. */
const faceted: ShapeKind[] = ['surface', 'mesh', 'solid', 'curved-mesh']

export const catalogue: FormatEntry[] = [
  {
    id: 'geometry',
    label: 'Geometry JSON',
    extensions: ['json'],
    holds: ['curve', 'surface', 'mesh', 'cloud', 'solid', 'curved-mesh'],
    ...both,
  },
  { id: 'dxf', label: 'DXF drawing', extensions: ['dxf'], holds: ['curve'], ...both },
  { id: 'svg', label: 'SVG drawing', extensions: ['svg'], holds: ['curve'], ...both },
  { id: 'csv', label: 'CSV points', extensions: ['csv'], holds: ['curve', 'cloud'], ...pointList },
  { id: 'tsv', label: 'Tab-separated points', extensions: ['tsv'], holds: ['curve', 'cloud'], ...pointList },
  { id: 'xyz', label: 'XYZ points', extensions: ['xyz', 'txt', 'pts', 'asc'], holds: ['curve', 'cloud'], ...pointList },
  { id: 'sldcrv', label: 'SolidWorks curve', extensions: ['sldcrv'], holds: ['curve'], ...pointList },
  { id: 'airfoil', label: 'Airfoil', extensions: ['dat'], holds: ['curve'], ...pointList },
  { id: 'geojson', label: 'GeoJSON', extensions: ['geojson'], holds: ['curve'], ...both },
  { id: 'gpx', label: 'GPX tracks', extensions: ['gpx'], holds: ['curve'], ...both },
  { id: 'step', label: 'STEP', extensions: ['step', 'stp'], holds: ['curve', 'surface', 'solid'], ...both },
  { id: 'iges', label: 'IGES', extensions: ['igs', 'iges'], holds: ['curve', 'surface'], ...both },
  { id: 'gmsh', label: 'Gmsh elements', extensions: ['msh'], holds: ['curve', ...faceted], ...unitless },
  { id: 'vtk', label: 'VTK elements', extensions: ['vtu'], holds: ['curve', ...faceted], ...unitless },
  { id: 'vtp', label: 'VTK polygons', extensions: ['vtp'], holds: [], ...unitless, writes: false },
  { id: 'legacy-vtk', label: 'VTK legacy', extensions: ['vtk'], holds: [], ...unitless, writes: false },
  { id: 'stl', label: 'STL mesh', extensions: ['stl'], holds: faceted, ...unitless },
  { id: 'obj', label: 'OBJ mesh', extensions: ['obj'], holds: ['curve', ...faceted], ...unitless },
  { id: 'ply', label: 'PLY mesh', extensions: ['ply'], holds: [...faceted, 'cloud'], ...unitless },
  { id: '3dm', label: 'Rhino model', extensions: ['3dm'], holds: ['curve', 'surface', 'mesh', 'cloud'], ...both },
  { id: '3mf', label: '3MF model', extensions: ['3mf'], holds: faceted, ...both },
  { id: 'off', label: 'OFF mesh', extensions: ['off'], holds: [], ...unitless, writes: false },
  { id: 'pcd', label: 'PCD cloud', extensions: ['pcd'], holds: [], ...unitless, writes: false },
  { id: 'glb', label: 'glTF binary', extensions: ['glb'], holds: ['curve', ...faceted], ...both },
  { id: 'gltf', label: 'glTF', extensions: ['gltf'], holds: ['curve', ...faceted], ...both },
]

const baseName = (name: string): string => name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1)

/** Lower case, without the dot; empty if there is none. */
export const extensionOf = (name: string): string => /\.([^.]+)$/.exec(baseName(name))?.[1].toLowerCase() ?? ''

/** The file's name without folder and extension: the name of an object that has no other. */
export const stemOf = (name: string): string => baseName(name).replace(/(?<=.)\.[^.]*$/, '')

export const entryOf = (name: string): FormatEntry | undefined =>
  catalogue.find(({ extensions }) => extensions.includes(extensionOf(name)))
