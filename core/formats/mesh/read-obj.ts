import { polyline } from '../../geometry/bspline.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { BSpline, Mesh } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { BORDER, HalfedgeMesh } from '../../mesh/halfedge.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { quoted, SkipCounts } from '../messages.ts'
import { cloudObject } from './cloud-object.ts'
import { Polygons } from './polygons.ts'
import { notedUnits } from './units-note.ts'
import { asciiBytes, WordScanner } from './word-scanner.ts'

const [HASH, SLASH] = [0x23, 0x2f]
/** Statements that hold no geometry of their own. */
const passedOver =
  /^(v[tnp]|[gs]|mg|usemtl|mtllib|usemap|maplib|cstype|deg|bmat|step|parm|trim|hole|scrv|sp|end|con|curv2|lod|bevel|[cd]_interp|[cs]tech|(shadow|trace)_obj)$/
const elementNames = new Map([
  ['p', 'point element'],
  ['curv', 'free-form curve'],
  ['surf', 'free-form surface'],
])

const hasValue = (scanner: WordScanner): boolean => scanner.word() && scanner.bytes[scanner.start] !== HASH

/** A first pass, which counts the vertices and checks the limits before anything is stored. */
function countVertices(scanner: WordScanner, task: Task): number {
  let [vertices, triangles, linePoints] = [0, 0, 0]
  for (; scanner.anyWord(); scanner.skipLine()) {
    if (scanner.line % 65_536 === 0) task.progress(scanner.fraction, 'Counting faces')
    if (scanner.is('v')) vertices++
    else if (scanner.is('f')) for (let corners = 0; hasValue(scanner);) triangles += ++corners > 2 ? 1 : 0
    else if (scanner.is('l')) while (hasValue(scanner)) linePoints++
  }
  checkLimit(scanner.file.name, vertices, limits.points, 'vertices')
  checkLimit(scanner.file.name, triangles, limits.triangles, 'triangles')
  checkLimit(scanner.file.name, linePoints, limits.points, 'points in lines')
  return vertices
}

/** The vertex of a word like "7", "7/2" or "-1//3", from 0. A negative index counts back from the latest vertex. */
function vertexOf(scanner: WordScanner, soFar: number, total: number): number {
  const wordEnd = scanner.end
  let slash = scanner.start + 1
  while (slash < wordEnd && scanner.bytes[slash] !== SLASH) slash++
  scanner.end = slash
  const index = scanner.number()
  const vertex = index < 0 ? soFar + index : index - 1
  if (!Number.isInteger(vertex) || vertex < 0 || vertex >= total) {
    const cause = `there is no vertex ${quoted(scanner.text())} among the ${index < 0 ? `${soFar} so far` : total}`
    throw scanner.refusal(`${cause}. The file is cut short or damaged; export it again.`)
  }
  scanner.end = wordEnd
  return vertex
}

interface Line {
  name: string | undefined
  vertices: number[]
}

function polylineOf({ vertices }: Line, positions: Float64Array): BSpline {
  const points = vertices.map((vertex) => vectorAt(positions, vertex))
  const closed = points.length > 3 && points[0].every((value, axis) => value === points[points.length - 1][axis])
  return polyline(Float64Array.from(points.slice(0, closed ? -1 : undefined).flat()), closed)
}

/** Drops the vertices that only the lines use, so that they do not count toward the mesh. */
function withoutLineVertices(positions: Float64Array, triangles: Uint32Array): Float64Array {
  const renumbered = new Int32Array(positions.length / 3).fill(-1)
  for (const vertex of triangles) renumbered[vertex] = 0
  let count = 0
  renumbered.forEach((flag, vertex) => (renumbered[vertex] = flag < 0 ? -1 : count++))
  triangles.forEach((vertex, corner) => (triangles[corner] = renumbered[vertex]))
  return positions.filter((_, at) => renumbered[Math.floor(at / 3)] >= 0)
}

/**
 * The format has no end mark and no counts. Whole files have stray vertices too, so the sign of lost faces is a mesh
 * with a border, and several unused vertices that include the last, or an unfinished last line.
 */
function warnIfCutShort(file: InputFile, mesh: Mesh, lines: Line[], task: Task): void {
  const total = mesh.positions.length / 3
  const isUsed = new Uint8Array(total)
  for (const vertices of [mesh.triangles, ...lines.map((line) => line.vertices)])
    for (const vertex of vertices) isUsed[vertex] = 1
  const unused = isUsed.reduce((rest, flag) => rest - flag, total)
  if (unused < 3 || (isUsed[total - 1] && (file.bytes.at(-1) as number) <= 0x20)) return
  if (new HalfedgeMesh(mesh).twin.includes(BORDER))
    task.warn(
      `${file.name}: no face uses ${unused} of its ${total} vertices, and the mesh is open. It may be cut short.`,
    )
}

/** All faces as one mesh, and each run of lines as a polyline. */
export function readObj(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const bytes = asciiBytes(file)
  const total = countVertices(new WordScanner(file, bytes), partOf(task, 0, 0.25))
  const scanner = new WordScanner(file, bytes)
  const positions = new Float64Array(3 * total)
  const polygons = new Polygons(file)
  const lines: Line[] = []
  const meshNames = new Set<string | undefined>()
  const skipped = new SkipCounts()
  let [vertices, name] = [0, undefined as string | undefined]

  function readFace(): void {
    let corners = 0
    for (; hasValue(scanner); corners++) polygons.corner(vertexOf(scanner, vertices, total))
    if (corners < 3 && scanner.end === bytes.length) throw scanner.unexpected('a vertex of the face')
    polygons.close()
    meshNames.add(name)
  }

  function readLine(): void {
    const run: number[] = []
    while (hasValue(scanner)) run.push(vertexOf(scanner, vertices, total))
    if (run.length < 2) throw scanner.unexpected('a vertex of the line')
    const last = lines.at(-1)
    // Blender writes a polyline edge by edge.
    if (
      last &&
      last.name === name &&
      run.length === 2 &&
      last.vertices.at(-1) === run[0] &&
      last.vertices[0] !== run[0]
    )
      last.vertices.push(run[1])
    else checkLimit(file.name, lines.push({ name, vertices: run }), limits.objects, 'lines')
  }

  while (scanner.anyWord()) {
    if (scanner.line % 65_536 === 0) task.progress(0.25 + 0.7 * scanner.fraction, 'Reading faces')
    if (scanner.is('o')) {
      name = scanner.restOfLine() || undefined
      continue
    }
    if (scanner.is('v')) {
      for (let axis = 0; axis < 3; axis++) {
        scanner.word()
        positions[3 * vertices + axis] = scanner.number()
      }
      vertices++
    } else if (scanner.is('f')) readFace()
    else if (scanner.is('l')) readLine()
    else if (bytes[scanner.start] !== HASH && !scanner.is('vn') && !scanner.is('vt')) {
      const keyword = scanner.text()
      if (!passedOver.test(keyword)) skipped.add(elementNames.get(keyword) ?? 'unknown statement')
    }
    scanner.skipLine()
  }

  if (options.cloud && polygons.count === 0)
    return { objects: [cloudObject(file, task, positions)], ...notedUnits(bytes) }
  const stem = stemOf(file.name)
  const objects: GeometryObject[] = lines.map((line) => ({
    name: line.name ?? stem,
    shape: polylineOf(line, positions),
  }))
  if (polygons.count > 0) {
    const mesh = polygons.mesh(positions, task)
    if (skipped.counts.size === 0) warnIfCutShort(file, mesh, lines, task)
    if (lines.length > 0) mesh.positions = withoutLineVertices(positions, mesh.triangles)
    objects.unshift({ name: (meshNames.size === 1 && [...meshNames][0]) || stem, shape: mesh })
    if (meshNames.size > 1) task.warn(`${file.name}: its ${meshNames.size} objects were read as one mesh.`)
  }
  const any = skipped.counts.size > 0
  if (objects.length === 0) {
    const cause = `no faces or lines found${any ? ` (skipped ${skipped})` : ''}`
    throw new Refusal(
      `${file.name}: ${cause}. It is cut short or holds no OBJ mesh; export it again as polygons, or read its vertices with --cloud.`,
    )
  }
  if (any) task.warn(`${file.name}: skipped ${skipped}.`)
  return { objects, ...notedUnits(bytes) }
}
