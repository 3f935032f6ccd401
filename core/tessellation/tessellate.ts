import type { Mesh } from '../geometry/shapes.ts'
import { justInside, normalAt, smoothLimits, type Direction, type Surface } from '../geometry/surface.ts'
import { cross, dot, norm, subtract, vectorAt } from '../geometry/vector.ts'
import { Refusal, UsageError } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import { bisected, type Facets } from './bisect.ts'
import { adaptedGrid } from '../measure/grid/adapted-grid.ts'
import { measureGrid, type MeasuredGrid } from '../measure/grid/grid-error.ts'
import { forSmoothNormals } from './smooth-normals.ts'
import { hasNoNormal, weldBoundary } from './weld-boundary.ts'

export interface Tessellation {
  /** Its triangles face along fu × fv. */
  mesh: Mesh
  /** (u, v) for each vertex. */
  parameters: Float64Array
  /** A unit normal for each vertex. */
  normals: Float64Array
  /** The largest distance between mesh and surface. It passes the tolerance only if `maxTriangles` forced it to. */
  deviation: number
}

export interface TessellationOptions {
  /** Loosens the tolerance until the mesh has about this many triangles. Without it, too fine a mesh is refused. */
  maxTriangles?: number
  /**
   * Repeats the vertices on creases, patch edges, seams and poles, so that each side has its own normal and parameters.
   * The copies have equal positions. For display; without it, every edge that is not on the boundary has two faces.
   */
  splitCreases?: boolean
  /** The most, in radians, that a normal interpolated over a triangle should stray. For display, with `maxTriangles`. */
  normalError?: number
  task?: Task
}

const MOST_BISECTED = 2_000_000

/** A watertight mesh of a surface within a tolerance. */
export function tessellate(surface: Surface, tolerance: number, options: TessellationOptions = {}): Tessellation {
  if (!(tolerance > 0)) throw new UsageError(`The tolerance of a mesh must be above 0; it is ${tolerance}.`)
  const { maxTriangles, splitCreases = false, normalError, task } = options
  let grid = adaptedGrid(surface, tolerance, maxTriangles, task)
  if (normalError && maxTriangles && !grid.needsBisection) {
    const lines = forSmoothNormals(surface, grid.lines, normalError, maxTriangles)
    if (lines.flat().length > grid.lines.flat().length) grid = { ...grid, ...measureGrid(surface, lines, grid.goal) }
  }
  let facets = facetsOf(surface, grid, splitCreases || grid.needsBisection)
  let { deviation } = grid
  if (grid.needsBisection) {
    const finer = bisected(surface, facets, grid.goal, Math.min(maxTriangles ?? Infinity, MOST_BISECTED))
    if (!finer.isComplete && maxTriangles === undefined) {
      throw new Refusal(
        `A mesh within ${tolerance} needs more than the limit of ${MOST_BISECTED} triangles along the surface's creases. ` +
          `Use a tolerance of about ${(1.5 * finer.deviation).toPrecision(1)} or more.`,
      )
    }
    ;({ facets, deviation } = finer)
  }
  const { positions, triangles, parameters, normals } = splitCreases ? facets : welded(facets)
  return { mesh: { type: 'mesh', positions, triangles }, parameters, normals, deviation }
}

/** Keeps the first vertex of each identity, if a triangle uses it. It takes over the lists. */
function welded({ positions, parameters, normals, identities, triangles }: Facets): Omit<Facets, 'identities'> {
  let most = 0
  for (let vertex = 0; vertex < identities.length; vertex++) most = Math.max(most, identities[vertex])
  const [UNUSED, WAITING] = [-1, -2]
  const vertexOf = new Int32Array(most + 1).fill(UNUSED)
  for (let corner = 0; corner < triangles.length; corner++) vertexOf[identities[triangles[corner]]] = WAITING
  let count = 0
  for (let vertex = 0; vertex < identities.length; vertex++) {
    if (vertexOf[identities[vertex]] !== WAITING) continue
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * count + axis] = positions[3 * vertex + axis]
      normals[3 * count + axis] = normals[3 * vertex + axis]
      if (axis < 2) parameters[2 * count + axis] = parameters[2 * vertex + axis]
    }
    vertexOf[identities[vertex]] = count++
  }
  for (let corner = 0; corner < triangles.length; corner++) triangles[corner] = vertexOf[identities[triangles[corner]]]
  return {
    positions: positions.slice(0, 3 * count),
    parameters: parameters.slice(0, 2 * count),
    normals: normals.slice(0, 3 * count),
    triangles,
  }
}

/** Two triangles for each cell of the grid, less those without area. */
function facetsOf(surface: Surface, grid: MeasuredGrid, splitCreases: boolean): Facets {
  const width = grid.lines[1].length
  const same = weldBoundary(grid.points, width, grid.normals)
  const [rows, columns] = ([0, 1] as const).map((d) => vertexLines(surface, d, grid.lines[d], splitCreases))
  const identities = new Uint32Array(rows.length * columns.length)
  const positions = new Float64Array(3 * identities.length)
  const normals = new Float64Array(3 * identities.length)
  const parameters = new Float64Array(2 * identities.length)
  let vertex = 0
  for (const row of rows) {
    for (const column of columns) {
      const point = row.line * width + column.line
      const square = grid.normals[3 * point] ** 2 + grid.normals[3 * point + 1] ** 2 + grid.normals[3 * point + 2] ** 2
      const factor = row.copy || column.copy ? Infinity : 1 / Math.sqrt(square)
      for (let axis = 0; axis < 3; axis++) {
        positions[3 * vertex + axis] = grid.points[3 * same[point] + axis]
        normals[3 * vertex + axis] = factor * grid.normals[3 * point + axis]
      }
      if (factor === Infinity) normals.set(normalAt(surface, row.t, column.t), 3 * vertex)
      parameters[2 * vertex] = row.t
      parameters[2 * vertex + 1] = column.t
      identities[vertex++] = same[point]
    }
  }
  const triangles = new Uint32Array(6 * grid.diagonals.length)
  let filled = 0
  const addTriangle = (a: number, b: number, c: number): void => {
    if (identities[a] === identities[b] || identities[b] === identities[c] || identities[c] === identities[a]) return
    triangles[filled++] = a
    triangles[filled++] = b
    triangles[filled++] = c
  }
  for (let i = 0; i < rows.length - 1; i++) {
    for (let j = 0; j < columns.length - 1; j++) {
      if (rows[i].line === rows[i + 1].line || columns[j].line === columns[j + 1].line) continue
      const near = i * columns.length + j
      const far = near + columns.length
      if (isSliver(grid, rows[i].line * width + columns[j].line)) continue
      const falling = grid.diagonals[rows[i].line * (width - 1) + columns[j].line]
      addTriangle(near, far, falling ? near + 1 : far + 1)
      addTriangle(falling ? far : near, far + 1, near + 1)
    }
  }
  return { positions, parameters, normals, identities, triangles: triangles.slice(0, filled) }
}

/** Whether the cell from a grid point has no area at all, as where a side of a profile runs the way that it is moved. */
function isSliver({ lines, points, normals }: MeasuredGrid, first: number): boolean {
  const width = lines[1].length
  // On a crease a point has the normal of the cell that starts there.
  if (!hasNoNormal(normals, first) && !hasNoNormal(normals, first + width + 1)) return false
  const [a, b, c, d] = [0, width, width + 1, 1].map((step) => vectorAt(points, first + step))
  const [rising, falling] = [subtract(c, a), subtract(d, b)]
  return norm(cross(rising, falling)) <= 1e-10 * (dot(rising, rising) + dot(falling, falling))
}

/** A row or column of vertices: its grid line, its parameter, and whether it is one of two sides of a joint. */
interface VertexLine {
  line: number
  t: number
  copy: boolean
}

function vertexLines(surface: Surface, direction: Direction, lines: number[], split: boolean): VertexLine[] {
  const joints = new Set(split ? smoothLimits(surface, direction).slice(1, -1) : [])
  return lines.flatMap((t, line): VertexLine[] => {
    if (!joints.has(t)) return [{ line, t, copy: false }]
    const margin = 1e-9 * Math.min(t - lines[line - 1], lines[line + 1] - t)
    return [
      { line, t: Math.min(t - margin, justInside(t, [lines[line - 1], t])), copy: true },
      { line, t: Math.max(t + margin, justInside(t, [t, lines[line + 1]])), copy: true },
    ]
  })
}
