/** From the kernel's text to plain data. The text holds all of a shape, and one call fetches it. */
import { edgeBounds, edgeCurve, rangeOf } from '../brep/edge-curves.ts'
import { inverseOf } from '../brep/face-surfaces.ts'
import { evaluatedFace, loopArea, trimOf } from '../brep/faces.ts'
import { freeEdges } from '../brep/topology.ts'
import { compose, determinantOf, identity, mapPoints, type Affine } from '../geometry/affine.ts'
import { unionOfBounds } from '../geometry/bounds.ts'
import { pointAt } from '../geometry/curve.ts'
import {
  mappedEdgeCurve,
  mappedFaceSurface,
  type Coedge,
  type EdgeCurve,
  type Solid,
  type SolidFace,
} from '../geometry/solid.ts'
import type { Interval } from '../geometry/surface.ts'
import { distance, type Vector } from '../geometry/vector.ts'
import { readCurve, readSurface, trimFrom, Words, type CurveRecord, type SurfaceRecord } from './brep-geometry.ts'

type Place = Readonly<Affine>

/** A use of a part of the shape. Its `sense` is "+" or "-", or else it lies within or without its parent. */
interface Use {
  node: Node
  sense: string
  place: Place
}

interface Node {
  id: number
  kind: string
  tolerance: number
  point?: Float64Array
  curve?: { record: CurveRecord; place: Place; range: Interval }
  /** On a seam there are two records, for the forward use and the reversed. */
  trims: { records: CurveRecord[]; surface: SurfaceRecord; place: Place; range: Interval }[]
  surface?: { record: SurfaceRecord; place: Place }
  children: Use[]
}

const nested = (outer: Place, inner: Place): Place =>
  inner === identity ? outer : outer === identity ? inner : compose(outer, inner)

function readPlaces(words: Words): Place[] {
  const places: Place[] = [identity]
  words.section('Locations', () => {
    if (words.number() === 1) return places.push(Array.from({ length: 12 }, words.number))
    let place = identity
    for (let factor; (factor = words.number()) !== 0;) {
      const power = words.number()
      for (let step = 0; step < Math.abs(power); step++)
        place = nested(power < 0 ? inverseOf(places[factor]) : places[factor], place)
    }
    return places.push(place)
  })
  return places
}

function parse(text: string): Use {
  const words = new Words(text)
  const { number, next } = words
  const places = readPlaces(words)
  const trims = words.section('Curve2ds', () => readCurve(words, 2))
  const curves = words.section('Curves', () => readCurve(words, 3))
  const surfaces = words.section('Surfaces', () => readSurface(words))
  const total = Number(/TShapes (\d+)/.exec(text)?.[1])
  const nodes: Node[] = []
  const readUse = (): Use => {
    const word = next()
    return { sense: word[0], node: nodes[total - Number(word.slice(1))], place: places[number()] }
  }
  function readEdge(node: Node): void {
    const isPole = [next(), next(), next()][2] === '1'
    for (let form; (form = number()) !== 0;) {
      if (form === 1) {
        const curve = { record: curves[number() - 1], place: places[number()], range: [number(), number()] as Interval }
        if (!isPole) node.curve = curve
      } else if (form <= 3) {
        const records = Array.from({ length: form - 1 }, () => trims[parseInt(next()) - 1])
        // The continuity across a seam is written hard against the number before it, or else apart.
        if (/^[CG]/.test(words.peek())) next()
        node.trims.push({
          records,
          surface: surfaces[number() - 1],
          place: places[number()],
          range: [number(), number()],
        })
      } else for (let skipped = [5, 2, 3, 4][form - 4]; skipped > 0; skipped--) next()
    }
  }
  words.section('TShapes', () => {
    const node: Node = { id: nodes.length, kind: next(), tolerance: 0, trims: [], children: [] }
    if (node.kind === 'Fa') next()
    if (['Ve', 'Ed', 'Fa'].includes(node.kind)) node.tolerance = number()
    if (node.kind === 'Ve') node.point = Float64Array.of(number(), number(), number())
    if (node.kind === 'Ed') readEdge(node)
    if (node.kind === 'Fa') node.surface = { record: surfaces[number() - 1], place: places[number()] }
    // What is left before the seven flags, such as a vertex's parameters, is not needed.
    for (let word = ''; word !== undefined && !/^[01]{7}$/.test(word);) word = next()
    while (words.peek() !== '*') node.children.push(readUse())
    next()
    nodes.push(node)
  })
  return readUse()
}

function childrenOf({ node, sense, place }: Use): Use[] {
  return node.children
    .filter((child) => '+-'.includes(child.sense))
    .map((child) => ({ node: child.node, sense: child.sense === sense ? '+' : '-', place: nested(place, child.place) }))
}

const forward = (use: Use): Use => ({ ...use, sense: '+' })
const placed = (curve: EdgeCurve, place: Place): EdgeCurve =>
  place === identity ? curve : mappedEdgeCurve(curve, place)

function curveOf({ node: { curve }, place }: Use): EdgeCurve | undefined {
  return curve && placed(curve.record(curve.range), nested(place, curve.place))
}

/** The kernel keeps a loop's edges in any order. Each next one starts at the same vertex, and nearest in (u, v). */
function inOrder(solid: Pick<Solid, 'edges'>, face: SolidFace, loop: Coedge[]): Coedge[] {
  const endOf = (use: Coedge, isLast: boolean): { vertex: number; at: Vector } => {
    const [trim, end] = [trimOf(solid, face, use), +(isLast !== use.reversed)]
    return { vertex: solid.edges[use.edge].vertices[end], at: pointAt(edgeCurve(trim), rangeOf(trim)[end]) }
  }
  const starts = new Map<number, { use: Coedge; at: Vector }[]>()
  for (const use of loop.slice(1)) {
    const { vertex, at } = endOf(use, false)
    starts.set(vertex, [...(starts.get(vertex) ?? []), { use, at }])
  }
  const ordered = loop.slice(0, 1)
  while (ordered.length < loop.length) {
    const { vertex, at } = endOf(ordered[ordered.length - 1], true)
    const options = starts.get(vertex)?.length
      ? starts.get(vertex)
      : [...starts.values()].find(({ length }) => length > 0)
    const nearest = options?.sort((a, b) => distance(b.at, at) - distance(a.at, at)).pop()
    if (!nearest) break
    ordered.push(nearest.use)
  }
  return ordered
}

/** A solid, shell or face of the kernel. Faces that have no surface or no closed boundary are left out and counted. */
export function readSolid(text: string, valid: boolean): { solid?: Solid; lostFaces: number } {
  const root = parse(text)
  const [points, tolerances]: number[][] = [[], []]
  const edges: Solid['edges'] = []
  const numbers = new Map<string, number>()
  const numberOf = (use: Use, add: () => number): number => {
    const key =
      use.place === identity ? `${use.node.id}` : `${use.node.id} ${use.place.map((value) => Math.round(value * 1e9))}`
    if (!numbers.has(key)) numbers.set(key, add() - 1)
    return numbers.get(key) as number
  }
  const vertexOf = (use: Use): number =>
    numberOf(
      use,
      () => (points.push(...mapPoints(use.place, use.node.point as Float64Array)), tolerances.push(use.node.tolerance)),
    )
  const edgeOf = (use: Use): number =>
    numberOf(use, () => {
      const ends = childrenOf(forward(use))
      const [start, end] = ['+', '-'].map((sense) => vertexOf(ends.find((vertex) => vertex.sense === sense) ?? ends[0]))
      const curve = curveOf(use)
      return edges.push({ ...(curve && { curve }), vertices: [start, end], tolerance: use.node.tolerance })
    })

  function faceOf(use: Use): SolidFace | undefined {
    const { record, place: own = identity } = use.node.surface ?? {}
    const wires = childrenOf(forward(use))
      .map(childrenOf)
      .filter((wire) => wire.length > 0)
    if (!record || wires.length === 0 || wires.flat().some(({ node }) => node.children.length === 0)) return undefined
    const place = nested(use.place, own)
    const isPlane =
      record([
        [0, 1],
        [0, 1],
      ]).type === 'plane'
    const trimFor = (edge: Use): Node['trims'][number] | undefined => {
      const apart = (other: Place): number =>
        nested(edge.place, other).reduce((sum, value, at) => sum + Math.abs(value - place[at]), 0)
      return edge.node.trims
        .filter(({ surface }) => surface === record)
        .sort((a, b) => apart(a.place) - apart(b.place))[0]
    }
    if (!isPlane && !wires.flat().every(trimFor)) return undefined
    const loops = wires.map((wire) =>
      wire
        .filter(({ node }) => node.curve || !isPlane)
        .map((side): Coedge => {
          const [edge, reversed, found] = [edgeOf(side), side.sense === '-', isPlane ? undefined : trimFor(side)]
          if (!found) return { edge, reversed }
          const { curve } = edges[edge]
          return {
            edge,
            reversed,
            trim: trimFrom(
              found.records[+reversed] ?? found.records[0],
              found.range,
              curve ? rangeOf(curve) : found.range,
            ),
          }
        }),
    )
    const [low, high] = unionOfBounds(loops.flat().flatMap(({ trim }) => (trim ? [edgeBounds(trim)] : [])))
    if (!isPlane && !(high[0] > low[0] && high[1] > low[1])) return undefined
    const surface = record([
      [low[0], high[0]],
      [low[1], high[1]],
    ])
    const reversed = (use.sense === '-') !== determinantOf(place) < 0
    const face = { surface: place === identity ? surface : mappedFaceSurface(surface, place), reversed, loops }
    face.loops = loops.filter((loop) => loop.length > 0).map((loop) => inOrder({ edges }, face, loop))
    if (face.loops.length > 1) {
      const areas = evaluatedFace({ edges }, face).loops.map(loopArea)
      face.loops.unshift(...face.loops.splice(areas.indexOf(Math.max(...areas)), 1))
    }
    return face.loops.length > 0 ? face : undefined
  }

  const { kind } = root.node
  const shellUses = kind === 'So' ? childrenOf(root).map(childrenOf) : [kind === 'Sh' ? childrenOf(root) : [root]]
  const shells = shellUses.map((shell) => shell.flatMap((use) => faceOf(use) ?? [])).filter(({ length }) => length > 0)
  const faces = shells.flat()
  const lostFaces = shellUses.flat().length - faces.length
  if (faces.length === 0) return { lostFaces }
  const data = { vertices: Float64Array.from(points), tolerances: Float64Array.from(tolerances), edges, faces }
  const closed = freeEdges(data).length === 0
  return {
    solid: {
      type: 'solid',
      closed,
      valid: valid && lostFaces === 0,
      ...data,
      shells: shells.map(({ length }) => length),
    },
    lostFaces,
  }
}

/** The curve of an edge of the kernel, in the edge's direction or against it. */
export function readEdge(text: string): { curve?: EdgeCurve; reversed: boolean } {
  const root = parse(text)
  return { curve: curveOf(root), reversed: root.sense === '-' }
}
