import { directions, isRegular, type Direction, type Surface } from '../geometry/surface.ts'
import { add, cross, distance, normalize, vectorAt, type Vector } from '../geometry/vector.ts'
import { equidistribute } from '../measure/grid/spacing.ts'
import type { GridLines } from '../measure/surface-samples.ts'

/** Each span is judged on about this many of the strips that cross it. */
const STRIPS = 16
const MOST_PARTS = 8

/** For each span of one direction, how far a normal that is interpolated over its cells strays from the surface's. */
function normalErrors(surface: Surface, lines: GridLines, along: Direction): number[] {
  const [line, other] = [lines[along], lines[1 - along]]
  const jet = new Float64Array(18)
  const normalAt = (t: number, held: number): Vector | undefined => {
    surface.evaluate(along ? held : t, along ? t : held, jet)
    return isRegular(jet, surface.range) ? normalize(cross(vectorAt(jet, 1), vectorAt(jet, 2))) : undefined
  }
  // Samples keep within the cell, off any crease that bounds it.
  const inset = (from: number, to: number): number[] => [0.01, 0.5, 0.99].map((share) => from + share * (to - from))
  const errors = line.slice(1).fill(0)
  const stride = Math.ceil((other.length - 1) / STRIPS)
  for (let span = 0; span < errors.length; span++) {
    const [start, middle, end] = inset(line[span], line[span + 1])
    for (let strip = stride >> 1; strip + 1 < other.length; strip += stride) {
      const [near, across, far] = inset(other[strip], other[strip + 1])
      const [centre, a, b, c, d] = [
        normalAt(middle, across),
        normalAt(start, across),
        normalAt(end, across),
        normalAt(start, near),
        normalAt(end, far),
      ]
      const [e, f] = [normalAt(start, far), normalAt(end, near)]
      if (!centre || !a || !b || !c || !d || !e || !f) continue
      const twist = distance(normalize(add(c, d)), normalize(add(e, f))) / 2
      errors[span] = Math.max(errors[span], distance(normalize(add(a, b)), centre), twist)
    }
  }
  return errors
}

/**
 * Grid lines with more between them, so that interpolated normals are within about `angle` radians of the surface's, as
 * far as `most` triangles allow. Reflections need that: a mesh that is near enough in position leaves kinks in them.
 */
export function forSmoothNormals(surface: Surface, lines: GridLines, angle: number, most: number): GridLines {
  const errors = directions.map((along) => normalErrors(surface, lines, along))
  for (let goal = angle; goal < 100 * angle; goal *= 1.5) {
    const parts = errors.map((list) =>
      list.map((error) => Math.min(MOST_PARTS, Math.max(1, Math.ceil(Math.sqrt(error / goal))))),
    )
    const [us, vs] = directions.map((along) => equidistribute(lines[along], parts[along], lines[along]))
    if (2 * (us.length - 1) * (vs.length - 1) <= most) return [us, vs]
  }
  return lines
}
