import { frame, type Affine } from '../../geometry/affine.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Mesh, Shape } from '../../geometry/shapes.ts'
import { addScaled, cross, scale, type Vector } from '../../geometry/vector.ts'
import { withoutUnused } from '../../mesh/compact.ts'
import { mergeMeshes } from '../../mesh/merge.ts'
import { weld } from '../../mesh/weld.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { placedObjects, type Part } from '../assembly.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { quoted, SkipCounts } from '../messages.ts'
import { GltfDocument, type GltfJson } from './gltf-document.ts'
import { polylinesThrough } from './vertex-runs.ts'

const modes = { points: 0, lines: 1, lineLoop: 2, lineStrip: 3, triangles: 4, triangleStrip: 5, triangleFan: 6 }
/** From glTF's upward y to our upward z. */
const UPRIGHT = frame([1, 0, 0], [0, 0, 1], [0, -1, 0], [0, 0, 0])
/** Extensions that leave the geometry as the core has it. */
const HARMLESS = /_(materials?|textures?|lights|techniques)_|^KHR_(mesh_quantization|animation|xmp)/

function mapOf({
  matrix,
  translation = [0, 0, 0],
  rotation = [0, 0, 0, 1],
  scale: factors = [1, 1, 1],
}: GltfJson['nodes'][number]): Affine {
  if (matrix) return [0, 1, 2].flatMap((row) => [0, 4, 8, 12].map((column) => matrix[column + row]))
  const square = rotation.reduce((sum, value) => sum + value * value, 0) || 1
  const axes = [0, 1, 2].map((axis) => {
    const unit = [0, 1, 2].map((each) => Number(each === axis))
    const turned = addScaled(unit, cross(rotation, addScaled(cross(rotation, unit), unit, rotation[3])), 2 / square)
    // A quarter turn is stored as √½, which leaves rounding where there should be 0 and 1.
    return scale(
      turned.map((value) => (Math.abs(value - Math.round(value)) < 1e-15 ? Math.round(value) : value)),
      factors[axis],
    )
  })
  return frame(axes[0], axes[1], axes[2], translation as Vector)
}

function trianglesOf(indices: Uint32Array, mode: number): Uint32Array {
  if (mode === modes.triangles) return indices.subarray(0, indices.length - (indices.length % 3))
  const corners: number[] = []
  for (let at = 2; at < indices.length; at++) {
    const [a, b] = mode === modes.triangleFan ? [0, at - 1] : at % 2 ? [at - 1, at - 2] : [at - 2, at - 1]
    if (new Set([indices[a], indices[b], indices[at]]).size === 3) corners.push(indices[a], indices[b], indices[at])
  }
  return Uint32Array.from(corners)
}

/** The triangles of all primitives as one mesh, welded, since glTF repeats a vertex for each normal and material. */
function shapesOf(file: InputFile, gltf: GltfDocument, mesh: GltfJson['meshes'][number], skipped: SkipCounts): Shape[] {
  const meshes: Mesh[] = []
  const others: Shape[] = []
  for (const { attributes, indices: accessor, mode = modes.triangles } of mesh.primitives) {
    if (attributes.POSITION === undefined || mode > modes.triangleFan) {
      skipped.add('primitive that cannot be drawn')
      continue
    }
    const positions = gltf.numbers(attributes.POSITION, 3)
    const count = positions.length / 3
    const given = accessor === undefined ? new Float64Array(count).map((_, at) => at) : gltf.numbers(accessor, 1)
    if (
      !positions.every(Number.isFinite) ||
      !given.every((index) => Number.isInteger(index) && index >= 0 && index < count)
    )
      throw new Refusal(
        `${file.name}: a mesh has a vertex that is missing or not finite. The file is damaged; export it again.`,
      )
    const indices = new Uint32Array(given)
    if (mode >= modes.triangles) meshes.push(withoutUnused({ positions, triangles: trianglesOf(indices, mode) }))
    else if (mode !== modes.points) {
      const pairs = Array.from({ length: mode === modes.lines ? indices.length >> 1 : 0 }, (_, at) =>
        indices.subarray(2 * at, 2 * at + 2),
      )
      const runs =
        mode === modes.lines ? pairs : [mode === modes.lineLoop ? [...indices, ...indices.subarray(0, 1)] : indices]
      for (const line of polylinesThrough(positions, runs)) others.push(line)
    } else if (indices.length > 0)
      others.push({
        type: 'cloud',
        points: new Float64Array(3 * indices.length).map(
          (_, at) => positions[3 * indices[Math.floor(at / 3)] + (at % 3)],
        ),
      })
  }
  const whole = mergeMeshes(meshes)
  return whole.triangles.length > 0 ? [weld(whole).mesh, ...others] : others
}

/** The default scene of a .glb or .gltf file, in metres with z upward. */
export function readGltf(file: InputFile, _: ReadOptions, task: Task): ReadResult {
  const gltf = new GltfDocument(file)
  const { scenes, scene = 0, nodes, meshes, extensionsRequired, extensionsUsed } = gltf.json
  const needed = extensionsRequired.find((name) => !HARMLESS.test(name))
  if (needed)
    throw new Refusal(
      `${file.name}: it needs the extension ${quoted(needed)}. Export it again without compression or extensions.`,
    )
  const skipped = new SkipCounts()
  if (scenes.length > 1) skipped.add('other scene', scenes.length - 1)
  if (extensionsUsed.includes('EXT_mesh_gpu_instancing'))
    task.warn(`${file.name}: its GPU instances were each read once.`)
  if (nodes.some(({ skin }) => skin !== undefined) || meshes.some(({ weights }) => weights.some(Boolean)))
    task.warn(`${file.name}: skins and morph targets are not applied, so its meshes are in their rest pose.`)
  const meshParts = meshes.map((mesh, index): Part => {
    task.progress(index / meshes.length, 'Reading meshes')
    const objects = shapesOf(file, gltf, mesh, skipped).map((shape): GeometryObject => ({
      name: mesh.name || stemOf(file.name),
      shape,
    }))
    return { objects, instances: [] }
  })
  const parts = nodes.map(({ name, mesh }): Part => {
    const objects = mesh === undefined ? [] : gltf.item(meshParts, mesh, 'mesh').objects
    return { objects: name && objects.length === 1 ? [{ ...objects[0], name }] : objects, instances: [] }
  })
  const instancesOf = (indices: number[]): Part['instances'] =>
    indices.map((index) => ({ part: gltf.item(parts, index, 'node'), map: mapOf(nodes[index]) }))
  nodes.forEach(({ children }, index) => (parts[index].instances = instancesOf(children)))
  const inner = new Set(nodes.flatMap(({ children }) => children))
  const roots =
    scenes.length > 0 ? gltf.item(scenes, scene, 'scene').nodes : [...nodes.keys()].filter((index) => !inner.has(index))
  const part = {
    objects: nodes.length > 0 ? [] : meshParts.flatMap(({ objects }) => objects),
    instances: instancesOf(roots),
  }
  const objects = placedObjects(file, { part, map: UPRIGHT })
  skipped.report(file, objects.length, 'Export a scene with meshes.', task, 'meshes')
  return { objects, units: 'm' }
}
