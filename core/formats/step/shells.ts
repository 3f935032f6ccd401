import { analyticForm, circleOf, isLine } from '../../geometry/analytic-form.ts'
import { boundsOfPoints, diagonalOf } from '../../geometry/bounds.ts'
import { countsOf } from '../../geometry/control-net.ts'
import type { BSpline, BSplineSurface, SpectralSurface } from '../../geometry/shapes.ts'
import { patchCount, patchNodes, patchToBSpline } from '../../geometry/spectral-surface.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { squareCorners } from '../elements/patch-sides.ts'
import { addCircle, addForm, addLine } from './analytic.ts'
import { entity, list, logical, string, type ExchangeFile, type Reference } from './exchange-file.ts'
import { faceTopology, sideOfNet, type FaceEdge, type Shell, type Side } from './face-topology.ts'
import { addCurve, addPoints, addSurface } from './splines.ts'

export interface Bodies {
  solids: Reference[]
  /** Models of open shells. */
  sheets: Reference[]
}

/** Gives the curve in a face's (u, v) that runs from one corner of the unit square to another. */
function parameterLines(file: ExchangeFile): (from: number, to: number) => Reference {
  let context: Reference | undefined
  const lines: Reference[] = []
  return (from, to) => {
    context ??= file.addComplex(
      entity('GEOMETRIC_REPRESENTATION_CONTEXT', 2),
      entity('PARAMETRIC_REPRESENTATION_CONTEXT'),
      entity('REPRESENTATION_CONTEXT', "''", "'2D'"),
    )
    const line = (): Reference => {
      const ends = [from, to].map((corner) => file.point(squareCorners[corner]))
      return addCurve(file, '', ends, { degree: 1, knots: Float64Array.of(0, 0, 1, 1), closed: false })
    }
    return (lines[4 * from + to] ??= file.add('DEFINITIONAL_REPRESENTATION', "''", list([line()]), context))
  }
}

/** The same clamped face on the unit square. */
function onUnitSquare(face: BSplineSurface): BSplineSurface {
  const [u, v] = face.knots.map((knots) =>
    knots.map((knot) => (knot - knots[0]) / (knots[knots.length - 1] - knots[0])),
  )
  return { ...face, knots: [u, v] }
}

/** A side as a curve on [0, 1] that runs anticlockwise round its face. */
function sideCurve(face: BSplineSurface, side: number): BSpline {
  const places = sideOfNet(countsOf(face), side)
  const [degree, knots, { weights }] = [face.degrees[side % 2], face.knots[side % 2], face]
  return {
    type: 'bspline',
    closed: false,
    degree,
    knots: side < 2 ? knots : knots.map((knot) => 1 - knot).reverse(),
    controlPoints: Float64Array.from(places.flatMap((place) => vectorAt(face.controlPoints, place))),
    ...(weights && { weights: Float64Array.from(places, (place) => weights[place]) }),
  }
}

/** Adds a face for each patch, as the polynomial that it is. Its nodes, being better conditioned, say what meets what. */
export function addPatches(file: ExchangeFile, name: string, shape: SpectralSurface): Bodies {
  const faces = Array.from({ length: patchCount(shape) }, (_, patch) => patchToBSpline(shape, patch))
  return addBodies(
    file,
    name,
    faces,
    faces.map((face, patch) => ({ ...face, controlPoints: patchNodes(shape, patch) })),
  )
}

/**
 * Adds clamped faces. Neighbours share their edges and vertices, so a closed surface is a solid as it stands. A side that
 * collapses to a pole has no edge. Without `nodes`, a plane, cylinder, cone, sphere or torus is written as such.
 */
export function addBodies(file: ExchangeFile, name: string, given: BSplineSurface[], nodes?: BSplineSurface[]): Bodies {
  const { edges, shells } = faceTopology(nodes ?? given)
  const lineBetween = parameterLines(file)
  const faces = given.map(onUnitSquare).map((spline, face) => {
    const wraps = (side: number): boolean =>
      edges[face][side] !== undefined && edges[face][side] === edges[face][side + 2]
    const form = nodes ? undefined : analyticForm(spline)
    if (form) return { spline, form, surface: addForm(file, form) }
    const points = addPoints(file, spline.controlPoints)
    return { spline, points, surface: addSurface(file, points, spline, [wraps(1), wraps(0)]) }
  })
  const vertices = new Map<number, Reference>()
  const written = new Map<FaceEdge, Reference>()

  function addEdge(edge: FaceEdge): Reference {
    const [first, second] = edge.sides
    const curve = { ...sideCurve(faces[first.face].spline, first.side), closed: edge.vertices[0] === edge.vertices[1] }
    const shared = faces[first.face].points
    const points = shared && sideOfNet(countsOf(faces[first.face].spline), first.side).map((place) => shared[place])
    const last = curve.controlPoints.length / 3 - 1
    const ends = edge.vertices.map((vertex, end) => {
      const point = (): Reference => points?.[end * last] ?? file.point(vectorAt(curve.controlPoints, end * last))
      const reference = vertices.get(vertex) ?? file.add('VERTEX_POINT', "''", point())
      vertices.set(vertex, reference)
      return reference
    })
    const addSpline = (): Reference => addCurve(file, '', points ?? addPoints(file, curve.controlPoints), curve)
    const onSplines = edge.sides.filter(({ face }) => !faces[face].form)
    const addTrim = ({ face, side }: Side): Reference => {
      const isFirst = face === first.face && side === first.side
      return file.add(
        'PCURVE',
        "''",
        faces[face].surface,
        isFirst ? lineBetween(side, (side + 1) % 4) : lineBetween((side + 1) % 4, side),
      )
    }
    let geometry: Reference
    if (onSplines.length > 0) {
      const type = first.face === second?.face ? 'SEAM_CURVE' : 'SURFACE_CURVE'
      geometry = file.add(type, "''", addSpline(), list(onSplines.map(addTrim)), '.CURVE_3D.')
    } else if (isLine(curve))
      geometry = addLine(file, vectorAt(curve.controlPoints, 0), vectorAt(curve.controlPoints, last))
    else {
      const circle = circleOf(curve)
      geometry = circle ? addCircle(file, circle) : addSpline()
    }
    written.set(edge, file.add('EDGE_CURVE', "''", ...ends, geometry, '.T.'))
    return written.get(edge) as Reference
  }

  /** The sides of each loop, the outer one first. A disc or a ring in a plane needs no seam. */
  function loopsOf(face: number): number[][] {
    const sides = [0, 1, 2, 3].filter((side) => edges[face][side])
    const rims = sides.filter((side) => edges[face][side] !== edges[face][(side + 2) % 4])
    if (faces[face].form?.type !== 'plane' || rims.length === sides.length || rims.length === 0) return [sides]
    const sizeOf = (side: number): number =>
      diagonalOf(boundsOfPoints(sideCurve(faces[face].spline, side).controlPoints))
    return rims.sort((a, b) => sizeOf(b) - sizeOf(a)).map((side) => [side])
  }

  function addFace(face: number, { insideOut }: Shell): Reference {
    const bounds = loopsOf(face).map((sides, at) => {
      const loop = sides.map((side) => {
        const edge = edges[face][side] as FaceEdge
        const forward = edge.sides[0].face === face && edge.sides[0].side === side
        return file.add('ORIENTED_EDGE', "''", '*', '*', written.get(edge) ?? addEdge(edge), logical(forward))
      })
      return file.add(
        at ? 'FACE_BOUND' : 'FACE_OUTER_BOUND',
        "''",
        file.add('EDGE_LOOP', "''", list(loop)),
        logical(!insideOut),
      )
    })
    const { surface, form } = faces[face]
    return file.add('ADVANCED_FACE', "''", list(bounds), surface, logical(insideOut === Boolean(form?.isReversed)))
  }

  const bodies: Bodies = { solids: [], sheets: [] }
  for (const shell of shells) {
    const members = list(shell.faces.map((face) => addFace(face, shell)))
    const reference = file.add(shell.closed ? 'CLOSED_SHELL' : 'OPEN_SHELL', "''", members)
    if (shell.closed) bodies.solids.push(file.add('MANIFOLD_SOLID_BREP', string(name), reference))
    else bodies.sheets.push(file.add('SHELL_BASED_SURFACE_MODEL', string(name), list([reference])))
  }
  return bodies
}
