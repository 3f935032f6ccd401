import { diagonalOf } from '../../geometry/bounds.ts'
import type { SpectralSurface, SurfaceShape } from '../../geometry/shapes.ts'
import type { Surface } from '../../geometry/surface.ts'
import { surfaceBounds } from '../../measure/surface-size.ts'
import { tessellate } from '../../tessellation/tessellate.ts'
import { lobattoRule } from '../../numeric/quadrature.ts'
import { surfaceOf } from '../../sources/surface-of.ts'
import type { Sketch } from './sketch.ts'
import { subdivided } from './strokes.ts'

const FLATNESS = 3e-4
/** In radians: zebra stripes show a larger error as kinks. */
const NORMAL_ERROR = 1e-3
const MOST_TRIANGLES = 60_000
const MOST_GRIDDED_NODES = 30_000

/** The curves on which one parameter is fixed at each of `values`. */
function isolines(surface: Surface, fixed: 0 | 1, values: number[]): number[][] {
  const jet = new Float64Array(18)
  const breaks = surface.breaks[1 - fixed]
  const along = subdivided(breaks, Math.min(2000, Math.max(96, 4 * breaks.length)))
  return values.map((value) =>
    along.flatMap((other) => {
      surface.evaluate(fixed ? other : value, fixed ? value : other, jet)
      return [jet[0], jet[1], jet[2]]
    }),
  )
}

function bothWays(surface: Surface, values: (fixed: 0 | 1) => number[]): number[][] {
  return [...isolines(surface, 0, values(0)), ...isolines(surface, 1, values(1))]
}

function skinOf(surface: Surface): Sketch['skin'] {
  const tolerance = FLATNESS * diagonalOf(surfaceBounds(surface))
  return tessellate(surface, tolerance, { maxTriangles: MOST_TRIANGLES, splitCreases: true, normalError: NORMAL_ERROR })
}

export function sketchPatches(shape: SpectralSurface): Sketch {
  const { grid, degree, nodes } = shape
  const surface = surfaceOf(shape)
  const wholeNumbers = (count: number): number[] => Array.from({ length: count }, (_, index) => index)
  const plain = { skin: skinOf(surface), edges: bothWays(surface, (fixed) => wholeNumbers(grid[fixed] + 1)) }
  if (nodes.length > 3 * MOST_GRIDDED_NODES) return plain
  const inner = [...lobattoRule(degree).nodes.subarray(1, degree)].map((node) => (node + 1) / 2)
  const nodeGrid = bothWays(surface, (fixed) =>
    wholeNumbers(grid[fixed]).flatMap((patch) => inner.map((offset) => patch + offset)),
  )
  return { ...plain, nodes, nodeGrid }
}

export function sketchSurface(shape: SurfaceShape): Sketch {
  const surface = surfaceOf(shape)
  const edges = bothWays(surface, (fixed) => [...surface.range[fixed], ...surface.creases[fixed]])
  return { skin: skinOf(surface), edges }
}

export function surfaceWires(shape: SurfaceShape): number[][] {
  const surface = surfaceOf(shape)
  return bothWays(surface, (fixed) => subdivided(surface.range[fixed], 8))
}
