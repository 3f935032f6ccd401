import { boundsOfPoints, unionOfBounds, type Bounds } from '../../geometry/bounds.ts'
import { pointAt } from '../../geometry/curve.ts'
import type { BezierPath, BSpline, Mesh, SpectralCurve, SpectralSurface } from '../../geometry/shapes.ts'
import { patchNodes, spectralSurface } from '../../geometry/spectral-surface.ts'
import { surfacePoint } from '../../geometry/surface.ts'
import { vectorAt, type Vector } from '../../geometry/vector.ts'
import { weld } from '../../mesh/weld.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { Refusal } from '../../task/refusal.ts'
import { quoted } from '../messages.ts'
import { sidePlaces, squareCorners } from './patch-sides.ts'
import { PointIndex } from './point-index.ts'

/** A shape whose pieces are polynomials of one degree; a spline has weights only if the format takes them. */
export type Piecewise = BezierPath | BSpline | SpectralCurve | SpectralSurface | Mesh

/** The elements of one object. */
export interface ElementGroup {
  name: string
  kind: 'line' | 'triangle' | 'quadrilateral'
  degree: number
  /** For each element its nodes: along a line, round a triangle, or indexed [u][v]. */
  nodes: ArrayLike<number>
  nodesPerElement: number
  /** The nodes that no earlier group has: from the first, up to the second. */
  ownNodes: [number, number]
  bounds: Bounds
}

/** Lagrange elements on equispaced nodes, which elements that meet have in common. */
export interface ElementMesh {
  coordinates: number[]
  groups: ElementGroup[]
}

type Elements = Pick<ElementGroup, 'kind' | 'degree' | 'nodes' | 'nodesPerElement'>

export function pointsOf(shape: Piecewise): Float64Array {
  if (shape.type === 'mesh') return shape.positions
  return shape.type === 'bspline' ? shape.controlPoints : shape.type === 'bezier-path' ? shape.segments : shape.nodes
}

function lines(shape: BezierPath | BSpline | SpectralCurve, index: PointIndex): Elements {
  const curve = curveOf(shape)
  const degree = shape.type === 'bezier-path' ? 3 : shape.degree
  const joints =
    shape.type === 'bspline'
      ? [...new Set(shape.knots)].filter((t) => t >= curve.start && t <= curve.end)
      : Array.from({ length: curve.end + 1 }, (_, t) => t)
  const nodes: number[] = []
  for (let span = 1; span < joints.length; span++) {
    const [from, to] = [joints[span - 1], joints[span]]
    const steps = Array.from({ length: degree }, (_, step) => from + ((to - from) * step) / degree)
    const end = shape.closed && to === curve.end ? curve.start : to
    const element = index.edge([...steps, end].map((t) => pointAt(curve, t)))
    if (element.some((node) => node !== element[0])) nodes.push(...element)
  }
  return { kind: 'line', degree, nodes, nodesPerElement: degree + 1 }
}

function quadrilaterals(shape: SpectralSurface, index: PointIndex): Elements {
  const { degree, grid } = shape
  const size = degree + 1
  const sides = squareCorners.map((_, side) => sidePlaces(side, degree))
  const nodes: number[] = []
  for (let patch = 0; patch < grid[0] * grid[1]; patch++) {
    // Each patch is evaluated alone, since those of a file need not meet.
    const surface = spectralSurface({ type: 'spectral-surface', degree, grid: [1, 1], nodes: patchNodes(shape, patch) })
    const pointOf = (place: number): Vector =>
      surfacePoint(surface, Math.floor(place / size) / degree, (place % size) / degree)
    const element: number[] = []
    for (const places of sides) index.edge(places.map(pointOf)).forEach((node, step) => (element[places[step]] = node))
    for (let place = 0; place < size * size; place++) nodes.push(element[place] ?? index.add(pointOf(place)))
  }
  return { kind: 'quadrilateral', degree, nodes, nodesPerElement: size * size }
}

function triangles(shape: Mesh, index: PointIndex, isAlone: boolean): Elements {
  const { mesh } = weld(shape)
  const numbers = new Uint32Array(mesh.positions.length / 3).map((_, vertex) => {
    const point = vectorAt(mesh.positions, vertex)
    return isAlone ? index.add(point) : index.vertex(point)
  })
  return { kind: 'triangle', degree: 1, nodes: mesh.triangles.map((vertex) => numbers[vertex]), nodesPerElement: 3 }
}

/** Resamples each polynomial piece at equispaced nodes, which gives the same polynomial. */
export function elementMesh(objects: { name: string; shape: Piecewise }[]): ElementMesh {
  const boxes = objects.map(({ shape }) => boundsOfPoints(pointsOf(shape)))
  const index = new PointIndex(unionOfBounds(boxes))
  const groups = objects.map(({ name, shape }, place): ElementGroup => {
    const first = index.count
    let elements: Elements
    if (shape.type === 'mesh') elements = triangles(shape, index, objects.length === 1)
    else elements = shape.type === 'spectral-surface' ? quadrilaterals(shape, index) : lines(shape, index)
    if (elements.nodes.length === 0) throw new Refusal(`${quoted(name)} has no extent. Leave it out.`)
    return { name, ...elements, ownNodes: [first, index.count], bounds: boxes[place] }
  })
  return { coordinates: index.coordinates, groups }
}

export const elementCountOf = ({ nodes, nodesPerElement }: ElementGroup): number => nodes.length / nodesPerElement
