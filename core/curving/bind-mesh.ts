/** Binds a whole mesh to its part, and refuses one that is not on it. */
import { boundsOfPoints, diagonalOf } from '../geometry/bounds.ts'
import { gathered } from '../geometry/curved-mesh.ts'
import { dot, subtract, vectorAt, type Vector } from '../geometry/vector.ts'
import { planeOfPoints } from '../measure/plane.ts'
import type { Piece, Topology } from '../mesh/elements/topology.ts'
import { brief, toDigits } from '../task/brief.ts'
import { Refusal } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import { Binding } from './binding.ts'
import type { Part } from './part.ts'
import { planeTarget, type Target } from './targets.ts'

export interface BindOptions {
  /** How far from the part a vertex may be. */
  reach: number
  /** Boundary that is off the part stays straight. */
  partial: boolean
  /** The pieces that are elements of the file, and not only sides of cells. */
  elements: Set<Piece>
  nodeTags: Uint32Array
}

export const placeText = (point: Vector): string => {
  const size = Math.max(...point.map(Math.abs))
  return `(${point.map((value) => (Math.abs(value) < 1e-9 * size ? 0 : toDigits(value, 6))).join(', ')})`
}

const UNIT_RATIOS: [number, string][] = [
  [1000, 'metres and millimetres'],
  [100, 'metres and centimetres'],
  [10, 'centimetres and millimetres'],
  [25.4, 'inches and millimetres'],
  [304.8, 'feet and millimetres'],
  [1000 / 25.4, 'metres and inches'],
  [2.54, 'inches and centimetres'],
]

function unitsHint(meshSize: number, partSize: number): string | undefined {
  const ratio = Math.max(meshSize / partSize, partSize / meshSize)
  const [factor, units] = UNIT_RATIOS.find(([known]) => Math.abs(Math.log(ratio / known)) < 0.08) ?? []
  if (!factor) return undefined
  const [how, remedy] = meshSize < partSize ? ['smaller', 1 / factor] : ['larger', factor]
  return `The mesh is about ${toDigits(factor, 4)} times ${how} than the part, as between ${units}. Scale the part by ${toDigits(remedy, 8)} first, or mesh it in its own units.`
}

function offPart(
  loose: Piece[],
  binding: Binding,
  part: Part,
  vertices: Float64Array,
  { reach, nodeTags }: BindOptions,
): Refusal {
  const members = loose[0].dimension === 2 ? part.faces : part.curves
  const corners = [...new Set(loose.flatMap((piece) => piece.corners))]
  const tried = corners.filter((_, k) => k % Math.ceil(corners.length / 500) === 0)
  const distances = tried.map((vertex) => members.distanceFrom(vectorAt(vertices, vertex)))
  const most = Math.max(...distances)
  const [vertex, middle] = [tried[distances.indexOf(most)], binding.middleOf(loose[0])]
  const noun = loose[0].dimension === 2 ? 'quadrilateral' : 'edge'
  const place =
    most > reach
      ? `node ${nodeTags[vertex]} at ${placeText(vectorAt(vertices, vertex))} is ${brief(most)} from it`
      : `the middle of the ${noun} at ${placeText(middle)} is ${brief(members.distanceFrom(middle))} from it`
  const remedy =
    unitsHint(diagonalOf(boundsOfPoints(vertices)), diagonalOf(part.bounds)) ??
    `Give the part that was meshed, or raise --reach from ${brief(reach)}. If the part is only some of the boundary, --partial leaves the rest straight.`
  return new Refusal(
    `The mesh is off the part: ${place}, and ${loose.length} ${noun}${loose.length > 1 ? 's are' : ' is'} not on it. ${remedy}`,
  )
}

/** The plane of a mesh whose part has only curves. */
function planeOf(vertices: Float64Array, reach: number): Target {
  const { origin, normal } = planeOfPoints(vertices)
  for (let vertex = 0; vertex < vertices.length / 3; vertex++) {
    if (Math.abs(dot(subtract(vectorAt(vertices, vertex), origin), normal)) <= reach) continue
    throw new Refusal(
      'The mesh is not plane, and the part has only curves. Give the solid or the surfaces that were meshed.',
    )
  }
  return planeTarget(origin, normal)
}

export interface Bound {
  targets: Map<Piece, Target>
  /** The plane that everything else stays in, if the mesh is plane and its part has only curves. */
  plane?: Target
}

export function bindMesh(
  topology: Topology,
  vertices: Float64Array,
  part: Part,
  options: BindOptions,
  task: Task<unknown>,
): Bound {
  const [, edges, facets, hexahedra] = topology.pieces
  const hasFaces = part.faces.all.length > 0
  if (hexahedra.length > 0 && !hasFaces) {
    throw new Refusal(
      'A mesh of hexahedra needs a solid or surfaces to lie on, and the part has only curves. Give the part that was meshed.',
    )
  }
  const plane = hasFaces
    ? undefined
    : planeOf(gathered(vertices, [...new Set(facets.flatMap(({ corners }) => corners))]), options.reach)
  const binding = new Binding(part, vertices, options.reach)
  const loose = (hasFaces ? facets : edges).filter((piece, index, { length }) => {
    task.progress(index / length, 'Finding the faces')
    const isOutside = piece.parents.length < 2
    if (!isOutside && !options.elements.has(piece)) return false
    return !(hasFaces ? binding.bindFacet(piece) : binding.bindToCurve(piece, isOutside)) && isOutside
  })
  if (loose.length > 0 && (!options.partial || binding.targets.size === 0))
    throw offPart(loose, binding, part, vertices, options)
  for (const edge of hasFaces ? edges : []) {
    if (edge.parents.some((facet) => binding.targets.has(facet)))
      binding.bindEdgeOfFacets(edge, options.elements.has(edge))
    else if (options.elements.has(edge)) binding.bindToCurve(edge, false)
  }

  const [member, side] = hasFaces ? ['face', 'quadrilaterals'] : ['curve', 'edges']
  const members = (hasFaces ? part.faces : part.curves).all
  const unused = members.filter((each) => !binding.used.has(each)).length
  if (loose.length > 0)
    task.warn(`${loose.length} of the boundary's ${side} are off the part, and were not fitted to it.`)
  if (unused > 0)
    task.warn(
      `No element lies on ${unused} of the part's ${members.length} ${member}s, so the deviation leaves that much out.`,
    )
  const [first] = binding.straddling
  if (first) {
    const place = placeText(binding.middleOf(first))
    task.warn(
      `${binding.straddling.length} of the mesh's ${side} run from one ${member} of the part on to another, as at ${place}. They are less accurate there; put vertices where the ${member}s meet.`,
    )
  }
  return { targets: binding.targets, plane }
}
