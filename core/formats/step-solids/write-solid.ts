import { isSegment } from '../../brep/edge-curves.ts'
import { faceAt } from '../../brep/faces.ts'
import { isCircle, standardForm } from '../../brep/standard-form.ts'
import { facesByShell } from '../../brep/topology.ts'
import { edgesMeet } from '../../geometry/control-net.ts'
import type { BSpline } from '../../geometry/shapes.ts'
import {
  axesOf,
  mappedEdgeCurve,
  originOf,
  type Coedge,
  type EdgeCurve,
  type FaceSurface,
  type Solid,
} from '../../geometry/solid.ts'
import { scaling, transformShape } from '../../geometry/transform.ts'
import { cross, norm, normalize, subtract, vectorAt, type Vector } from '../../geometry/vector.ts'
import type { Task } from '../../task/task.ts'
import { quoted } from '../messages.ts'
import { entity, list, logical, real, string, type ExchangeFile, type Reference } from '../step/exchange-file.ts'
import { addCurve, addPoints, addSurface } from '../step/splines.ts'

const NO_NAME = "''"

const addDirection = (file: ExchangeFile, vector: Vector): Reference =>
  file.add('DIRECTION', NO_NAME, list(normalize(vector).map(real)))
const addVector = (file: ExchangeFile, vector: Vector, length = 1): Reference =>
  file.add('VECTOR', NO_NAME, addDirection(file, vector), real(length))
const addAxes = (file: ExchangeFile, origin: Vector, z: Vector, x: Vector): Reference =>
  file.add('AXIS2_PLACEMENT_3D', NO_NAME, file.point(origin), addDirection(file, z), addDirection(file, x))

function addEdgeCurve(file: ExchangeFile, curve: EdgeCurve): Reference {
  if (curve.type === 'conic') {
    const axes = addAxes(file, curve.centre, cross(normalize(curve.x), normalize(curve.y)), curve.x)
    const [major, minor] = [norm(curve.x), norm(curve.y)].map(real)
    return isCircle(curve) ? file.add('CIRCLE', NO_NAME, axes, major) : file.add('ELLIPSE', NO_NAME, axes, major, minor)
  }
  const { controlPoints } = curve
  if (!isSegment(curve)) return addCurve(file, '', addPoints(file, controlPoints), curve)
  const start = vectorAt(controlPoints, 0)
  const chord = subtract(vectorAt(controlPoints, 1), start)
  // A reader that scales a vast model down would take a unit vector for none.
  return file.add('LINE', NO_NAME, file.point(start), addVector(file, chord, norm(chord) > 1e6 ? norm(chord) : 1))
}

/** `v` is any that the face has, which tells the two sheets of a torus that passes through itself. */
function addFaceSurface(file: ExchangeFile, surface: FaceSurface, v: () => number): Reference {
  if (surface.type === 'bspline-surface') {
    return addSurface(file, addPoints(file, surface.controlPoints), surface, [
      edgesMeet(surface, 0),
      edgesMeet(surface, 1),
    ])
  }
  if (surface.type === 'extrusion') {
    return file.add(
      'SURFACE_OF_LINEAR_EXTRUSION',
      NO_NAME,
      addEdgeCurve(file, surface.profile),
      addVector(file, surface.direction),
    )
  }
  if (surface.type === 'offset')
    return file.add('OFFSET_SURFACE', NO_NAME, addFaceSurface(file, surface.basis, v), real(surface.distance), '.F.')
  const [[x, , z], origin] = [axesOf(surface.frame), originOf(surface.frame)]
  if (surface.type === 'revolution') {
    const axis = file.add('AXIS1_PLACEMENT', NO_NAME, file.point(origin), addDirection(file, z))
    return file.add(
      'SURFACE_OF_REVOLUTION',
      NO_NAME,
      addEdgeCurve(file, mappedEdgeCurve(surface.profile, surface.frame)),
      axis,
    )
  }
  const add = (type: string, ...attributes: string[]): Reference =>
    file.add(type, NO_NAME, addAxes(file, origin, z, x), ...attributes)
  if (surface.type === 'plane') return add('PLANE')
  if (surface.type === 'cone') {
    return surface.angle === 0
      ? add('CYLINDRICAL_SURFACE', real(surface.radius))
      : add('CONICAL_SURFACE', real(surface.radius), real(surface.angle))
  }
  const { major, minor } = surface
  if (major === 0) return add('SPHERICAL_SURFACE', real(minor))
  if (major >= minor) return add('TOROIDAL_SURFACE', real(major), real(minor))
  return add('DEGENERATE_TOROIDAL_SURFACE', real(major), real(minor), logical(major + minor * Math.cos(v()) > 0))
}

/**
 * Adds a solid, or the model of an open shell. Trims are written, but for the planes, extrusions and revolutions and
 * the straight trims of quadrics and tori, which a reader finds in closed form. A pole has no edge in STEP.
 */
export function addSolid(
  file: ExchangeFile,
  name: string,
  given: Solid,
  task: Task,
): { solids: Reference[]; sheets: Reference[] } {
  if (!given.valid) task.warn(`${quoted(name)} failed the check of validity, and is written as it is.`)
  const solid = standardForm(given)
  const surfaces = solid.faces.map(({ surface }, index) => {
    return addFaceSurface(file, surface, () => faceAt(solid, index).surface.range[1].reduce((a, b) => (a + b) / 2))
  })
  let plane: Reference | undefined
  const addTrim = (trim: BSpline, face: number): Reference => {
    plane ??= file.addComplex(
      entity('GEOMETRIC_REPRESENTATION_CONTEXT', 2),
      entity('PARAMETRIC_REPRESENTATION_CONTEXT'),
      entity('REPRESENTATION_CONTEXT', NO_NAME, "'2D'"),
    )
    const points = Array.from({ length: trim.controlPoints.length / 3 }, (_, at) =>
      file.point(vectorAt(trim.controlPoints, at).slice(0, 2)),
    )
    return file.add(
      'PCURVE',
      NO_NAME,
      surfaces[face],
      file.add('DEFINITIONAL_REPRESENTATION', NO_NAME, list([addCurve(file, '', points, trim)]), plane),
    )
  }
  const trims = solid.edges.map((): { trim: BSpline; face: number }[] => [])
  solid.faces.forEach(({ surface, loops }, face) => {
    const isFree = (surface.type === 'offset' ? surface.basis : surface).type === 'bspline-surface'
    if (!isFree && surface.type !== 'cone' && surface.type !== 'torus') return
    // STEP measures a cone's v along its axis.
    const squeeze = scaling([1, surface.type === 'cone' ? Math.cos(surface.angle) : 1, 1])
    for (const { edge, trim, reversed } of loops.flat())
      if (trim && (isFree || !isSegment(trim)))
        trims[edge][reversed ? 'push' : 'unshift']({ trim: transformShape(trim, squeeze), face })
  })
  const vertices: Reference[] = []
  const edges = solid.edges.map(({ curve, vertices: ends }, edge) => {
    if (!curve) return undefined
    const points = ends.map(
      (end) => (vertices[end] ??= file.add('VERTEX_POINT', NO_NAME, file.point(vectorAt(solid.vertices, end)))),
    )
    const uses = trims[edge].slice(0, 2)
    let geometry = addEdgeCurve(file, curve)
    if (uses.length > 0) {
      const type = uses[0].face === uses[1]?.face ? 'SEAM_CURVE' : 'SURFACE_CURVE'
      geometry = file.add(
        type,
        NO_NAME,
        geometry,
        list(uses.map(({ trim, face }) => addTrim(trim, face))),
        '.CURVE_3D.',
      )
    }
    return file.add('EDGE_CURVE', NO_NAME, ...points, geometry, '.T.')
  })
  const addLoop = (loop: Coedge[]): Reference => {
    const sides = loop.flatMap(({ edge, reversed }) =>
      edges[edge] ? file.add('ORIENTED_EDGE', NO_NAME, '*', '*', edges[edge], logical(!reversed)) : [],
    )
    if (sides.length > 0) return file.add('EDGE_LOOP', NO_NAME, list(sides))
    return file.add(
      'VERTEX_LOOP',
      NO_NAME,
      file.add('VERTEX_POINT', NO_NAME, file.point(vectorAt(solid.vertices, solid.edges[loop[0].edge].vertices[0]))),
    )
  }
  // STEP holds a cavity as a shell that faces outward, used the other way.
  const shells = facesByShell(solid).map((members, shell) => {
    const faces = members.map((index) => {
      const sense = logical(solid.faces[index].reversed === (solid.closed && shell > 0))
      const bounds = solid.faces[index].loops.map((loop, at) =>
        file.add(at === 0 ? 'FACE_OUTER_BOUND' : 'FACE_BOUND', NO_NAME, addLoop(loop), sense),
      )
      return file.add('ADVANCED_FACE', NO_NAME, list(bounds), surfaces[index], sense)
    })
    return file.add(solid.closed ? 'CLOSED_SHELL' : 'OPEN_SHELL', NO_NAME, list(faces))
  })
  if (!solid.closed) return { solids: [], sheets: [file.add('SHELL_BASED_SURFACE_MODEL', string(name), list(shells))] }
  const cavities = shells.slice(1).map((shell) => file.add('ORIENTED_CLOSED_SHELL', NO_NAME, '*', shell, '.F.'))
  const body =
    cavities.length > 0
      ? file.add('BREP_WITH_VOIDS', string(name), shells[0], list(cavities))
      : file.add('MANIFOLD_SOLID_BREP', string(name), shells[0])
  return { solids: [body], sheets: [] }
}
