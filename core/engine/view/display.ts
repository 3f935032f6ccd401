import earcut from 'earcut'
import { boundsOfPoints, centreOf, unionOfBounds, type Bounds } from '../../geometry/bounds.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import { vectorAt, type Vector } from '../../geometry/vector.ts'
import { vertexNormals } from '../../mesh/normals.ts'
import type { Sketch } from './sketch.ts'
import { packPoints, packSegments, relativeTo, segmentsIn } from './strokes.ts'
import { viewOf } from './views.ts'

export interface Skin {
  /** The index of its object. */
  object: number
  positions: Float32Array
  normals: Float32Array
  triangles: Uint32Array
  /** A mesh, whose triangles are the real shape and are shaded as such. */
  faceted: boolean
  edges: Float32Array
  /** For a solid: the first triangle of each face and the first segment of each edge, and then their counts. */
  parts?: Record<'face' | 'edge', Uint32Array>
}

/** The points of a point list, exactly, with the tangents and corners that its curve has. */
export interface Handles {
  object: number
  points: Float64Array
  tangents: Float64Array
  corners: number[]
}

/** Objects as buffers to draw. Single-precision coordinates are relative to `origin`; lines are separate segments. */
export interface Display {
  origin: Vector
  bounds: Bounds
  curves: Float32Array
  /** Object i has the segments from curveStarts[i] up to curveStarts[i + 1]. */
  curveStarts: Uint32Array
  /** The objects to draw thin. */
  faint: number[]
  /** The exact ends and corners of the curves, to snap to. */
  ends: Float64Array
  handles: Handles[]
  points: Float32Array
  tangents: Float32Array
  corners: Float32Array
  nodes: Float32Array
  nodeGrid: Float32Array
  controlPoints: Float32Array
  controlPolygons: Float32Array
  /** Triangles that shade the filled curves. */
  fills: Float32Array
  skins: Skin[]
}

/** Triangles that cover a closed outline, as it is seen from above. */
function fillOf(outline: ArrayLike<number>): number[] {
  return earcut(outline, undefined, 3).flatMap((index) => vectorAt(outline, index))
}

function startsOf(sizes: number[]): Uint32Array {
  const starts = new Uint32Array(sizes.length + 1)
  sizes.forEach((size, index) => (starts[index + 1] = starts[index] + size))
  return starts
}

function skinOf({ skin, edges = [], faceSizes }: Sketch, object: number, origin: Vector): Skin[] {
  if (!skin) return []
  const { mesh, normals } = skin
  const positions = relativeTo(origin, mesh.positions)
  const shading = new Float32Array(normals ?? vertexNormals(mesh))
  const { triangles } = mesh
  const parts = faceSizes && { parts: { face: startsOf(faceSizes), edge: startsOf(edges.map(segmentsIn)) } }
  return [
    { object, positions, normals: shading, triangles, faceted: !normals, edges: packSegments(origin, edges), ...parts },
  ]
}

function endsOf({ line, corners = [] }: Sketch): number[] {
  return line?.length ? [...vectorAt(line, 0), ...vectorAt(line, line.length / 3 - 1), ...Array.from(corners)] : []
}

export function displayOf(objects: GeometryObject[]): Display {
  const sketches = objects.map(({ shape }) => viewOf(shape).sketch(shape))
  const bounds = unionOfBounds(sketches.map(({ line, skin }) => boundsOfPoints(line ?? skin?.mesh.positions ?? [])))
  const origin = centreOf(bounds)
  const each = (part: 'line' | 'points' | 'tangents' | 'corners' | 'nodes'): ArrayLike<number>[] =>
    sketches.map((sketch, index) => (part !== 'line' && objects[index].faint ? [] : (sketch[part] ?? [])))
  const lines = each('line')
  const controlPolygons = sketches.flatMap((sketch) => sketch.controlPolygons ?? [])
  const nodeGrid = sketches.flatMap((sketch) => sketch.nodeGrid ?? [])
  const fills = lines.filter((_, index) => objects[index].filled).map(fillOf)
  return {
    origin,
    bounds,
    curves: packSegments(origin, lines),
    curveStarts: startsOf(lines.map(segmentsIn)),
    faint: objects.flatMap(({ faint }, index) => (faint ? index : [])),
    ends: Float64Array.from(sketches.flatMap(endsOf)),
    handles: sketches.flatMap(({ points, tangents, cornerIndices = [] }, object) =>
      points && tangents ? [{ object, points, tangents, corners: cornerIndices }] : [],
    ),
    points: packPoints(origin, each('points')),
    tangents: packPoints([0, 0, 0], each('tangents')),
    corners: packPoints(origin, each('corners')),
    nodes: packPoints(origin, each('nodes')),
    nodeGrid: packSegments(origin, nodeGrid),
    controlPoints: packPoints(origin, controlPolygons),
    controlPolygons: packSegments(origin, controlPolygons),
    fills: packPoints(origin, fills),
    skins: sketches.flatMap((sketch, object) => skinOf(sketch, object, origin)),
  }
}
