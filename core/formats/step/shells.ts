import { patchToBSpline } from '../../geometry/spectral-surface.ts'
import type { SpectralSurface } from '../../geometry/shapes.ts'
import { sidePlaces, squareCorners } from '../elements/patch-sides.ts'
import { entity, list, logical, string, type ExchangeFile, type Reference } from './exchange-file.ts'
import { patchTopology, type PatchEdge, type Shell } from './patch-topology.ts'
import { addCurve, addPoints, addSurface } from './splines.ts'

export interface Bodies {
  solids: Reference[]
  /** Models of open shells. */
  sheets: Reference[]
}

const bezierForm = (degree: number): { degree: number; knots: Float64Array } => ({
  degree,
  knots: new Float64Array(2 * degree + 2).fill(1, degree + 1),
})

/** Gives the curve in a face's (u, v) that runs from one corner of the unit square to another. */
function parameterLines(file: ExchangeFile): (from: number, to: number) => Reference {
  const context = file.addComplex(
    entity('GEOMETRIC_REPRESENTATION_CONTEXT', 2),
    entity('PARAMETRIC_REPRESENTATION_CONTEXT'),
    entity('REPRESENTATION_CONTEXT', "''", "'2D'"),
  )
  const corners = squareCorners.map((corner) => file.point(corner))
  const lines: Reference[] = []
  return (from, to) =>
    (lines[4 * from + to] ??= file.add(
      'DEFINITIONAL_REPRESENTATION',
      "''",
      list([addCurve(file, '', [corners[from], corners[to]], { ...bezierForm(1), closed: false })]),
      context,
    ))
}

/**
 * Adds a face for each patch. Neighbours share their edges and vertices, so a closed surface is a solid as it stands.
 * A side that collapses to a pole has no edge.
 */
export function addBodies(file: ExchangeFile, name: string, shape: SpectralSurface): Bodies {
  const { edges, shells } = patchTopology(shape)
  const lineBetween = parameterLines(file)
  const faces = edges.map((sides, patch) => {
    const spline = patchToBSpline(shape, patch)
    const points = addPoints(file, spline.controlPoints)
    const wraps = (side: number): boolean => sides[side] !== undefined && sides[side] === sides[side + 2]
    return { points, surface: addSurface(file, points, spline, [wraps(1), wraps(0)]) }
  })
  const vertices = new Map<number, Reference>()
  const written = new Map<PatchEdge, Reference>()

  function addEdge(edge: PatchEdge): Reference {
    const [first, second] = edge.sides
    const points = sidePlaces(first.side, shape.degree).map((place) => faces[first.patch].points[place])
    const ends = edge.vertices.map((vertex, end) => {
      const reference = vertices.get(vertex) ?? file.add('VERTEX_POINT', "''", points[end * shape.degree])
      vertices.set(vertex, reference)
      return reference
    })
    const curve = addCurve(file, '', points, { ...bezierForm(shape.degree), closed: ends[0] === ends[1] })
    const onFaces = edge.sides.map(({ patch, side }, use) => {
      const line = use === 0 ? lineBetween(side, (side + 1) % 4) : lineBetween((side + 1) % 4, side)
      return file.add('PCURVE', "''", faces[patch].surface, line)
    })
    const type = first.patch === second?.patch ? 'SEAM_CURVE' : 'SURFACE_CURVE'
    const geometry = file.add(type, "''", curve, list(onFaces), '.CURVE_3D.')
    written.set(edge, file.add('EDGE_CURVE', "''", ...ends, geometry, '.T.'))
    return written.get(edge) as Reference
  }

  function addFace(patch: number, { insideOut }: Shell): Reference {
    const loop = edges[patch].flatMap((edge, side) => {
      if (!edge) return []
      const forward = edge.sides[0].patch === patch && edge.sides[0].side === side
      return [file.add('ORIENTED_EDGE', "''", '*', '*', written.get(edge) ?? addEdge(edge), logical(forward))]
    })
    const bound = file.add('FACE_OUTER_BOUND', "''", file.add('EDGE_LOOP', "''", list(loop)), logical(!insideOut))
    return file.add('ADVANCED_FACE', "''", list([bound]), faces[patch].surface, logical(!insideOut))
  }

  const bodies: Bodies = { solids: [], sheets: [] }
  for (const shell of shells) {
    const members = list(shell.patches.map((patch) => addFace(patch, shell)))
    const reference = file.add(shell.closed ? 'CLOSED_SHELL' : 'OPEN_SHELL', "''", members)
    if (shell.closed) bodies.solids.push(file.add('MANIFOLD_SOLID_BREP', string(name), reference))
    else bodies.sheets.push(file.add('SHELL_BASED_SURFACE_MODEL', string(name), list([reference])))
  }
  return bodies
}
