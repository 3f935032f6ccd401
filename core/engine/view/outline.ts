import { boundsOfPoints, centreOf } from '../../geometry/bounds.ts'
import type { Shape } from '../../geometry/shapes.ts'
import { cross, dot, normalize, vectorAt, type Vector } from '../../geometry/vector.ts'
import { spreadIndices } from './strokes.ts'
import { vantageOf } from './view-direction.ts'
import { viewOf } from './views.ts'

const MOST_SHAPES = 200

function wiresOf(shape: Shape, count: number): Vector[][] {
  const lines = viewOf(shape).wires?.(shape) ?? []
  return lines.map((line) => {
    const last = line.length / 3 - 1
    const indices = last < 0 ? [] : [...spreadIndices(last, lines.length > 1 ? count / 6 : count), last]
    return indices.map((index) => vectorAt(line, index))
  })
}

/** A thumbnail as SVG path data in a box of 100 by 100. */
export function outlineOf(shapes: Shape[], pointsPerCurve: number): string {
  const wires = shapes.slice(0, MOST_SHAPES).flatMap((shape) => wiresOf(shape, pointsPerCurve))
  const back = normalize(vantageOf(boundsOfPoints(wires.flat(2))))
  const right = back[2] === 1 ? [1, 0, 0] : normalize(cross([0, 0, 1], back))
  const up = cross(back, right)
  const flat = wires.map((wire) => wire.map((point) => [dot(point, right), dot(point, up), 0]))
  const bounds = boundsOfPoints(flat.flat(2))
  const [cx, cy] = centreOf(bounds)
  const zoom = 100 / (Math.max(bounds[1][0] - bounds[0][0], bounds[1][1] - bounds[0][1]) || 1)
  const place = ([x, y]: number[]): string =>
    `${(50 + zoom * (x - cx)).toFixed(1)},${(50 - zoom * (y - cy)).toFixed(1)}`
  return flat.flatMap((wire) => (wire.length > 0 ? `M${wire.map(place).join(' ')}` : [])).join('')
}
