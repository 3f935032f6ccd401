/** The JSON of a glTF 2.0 file, checked, and the numbers of its accessors. */
import * as z from 'zod/mini'
import { Refusal } from '../../task/refusal.ts'
import type { InputFile } from '../format.ts'
import { isJsonObject, parseJson } from '../json/parse.ts'
import { checkLimit, limits } from '../limits.ts'
import { quoted } from '../messages.ts'
import { fromBase64 } from './base64.ts'
import { scalars, viewOf, type Scalar } from './scalars.ts'

const whole = z.int().check(z.minimum(0))
const [optionalWhole, name] = [z.optional(whole), z.optional(z.string())]
const list = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniDefault<z.ZodMiniArray<Item>> =>
  z._default(z.array(item), [])
const numbers = (length: number): z.ZodMiniOptional<z.ZodMiniType<number[]>> =>
  z.optional(z.array(z.number()).check(z.length(length)))
const place = { bufferView: optionalWhole, byteOffset: optionalWhole }
const primitive = z.object({
  attributes: z.object({ POSITION: optionalWhole }),
  indices: optionalWhole,
  mode: optionalWhole,
})
const sparse = z.object({
  count: whole,
  indices: z.object({ ...place, componentType: whole }),
  values: z.object(place),
})

const schema = z.object({
  scene: optionalWhole,
  scenes: list(z.object({ nodes: list(whole) })),
  nodes: list(
    z.object({
      name,
      mesh: optionalWhole,
      skin: optionalWhole,
      children: list(whole),
      matrix: numbers(16),
      translation: numbers(3),
      rotation: numbers(4),
      scale: numbers(3),
    }),
  ),
  meshes: list(z.object({ name, primitives: z.array(primitive), weights: list(z.number()) })),
  accessors: list(
    z.object({
      ...place,
      componentType: whole,
      normalized: z.optional(z.boolean()),
      count: whole,
      type: z.string(),
      sparse: z.optional(sparse),
    }),
  ),
  bufferViews: list(
    z.object({ buffer: whole, byteOffset: optionalWhole, byteLength: whole, byteStride: optionalWhole }),
  ),
  buffers: list(z.object({ uri: name })),
  extensionsUsed: list(z.string()),
  extensionsRequired: list(z.string()),
})

export type GltfJson = z.infer<typeof schema>

const { int8, uint8, int16, uint16, uint32, float32 } = scalars
/** Each type, and the number that stands for 1 where it is normalized. */
const componentTypes = new Map<number, [Scalar, number]>([
  [5120, [int8, 127]],
  [5121, [uint8, 255]],
  [5122, [int16, 32767]],
  [5123, [uint16, 65535]],
  [5125, [uint32, 1]],
  [5126, [float32, 1]],
])

const damaged = ({ name }: InputFile, cause: string): Refusal =>
  new Refusal(`${name}: ${cause}. The file is cut short or damaged; copy or export it again.`)

/** The JSON and the binary chunk of a GLB file, or a text file as it is. */
function chunksOf(file: InputFile): Uint8Array[] {
  const { bytes } = file
  if (new TextDecoder().decode(bytes.subarray(0, 4)) !== 'glTF') return [bytes]
  const view = viewOf(bytes)
  if (bytes.length < 20 || view.getUint32(8, true) > bytes.length)
    throw damaged(file, 'it is shorter than its header says')
  const chunks: Uint8Array[] = []
  for (let at = 12; at + 8 <= bytes.length && chunks.length < 2; at += 8 + view.getUint32(at, true))
    chunks.push(bytes.subarray(at + 8, at + 8 + view.getUint32(at, true)))
  return chunks
}

export class GltfDocument {
  readonly json: GltfJson
  private readonly buffers: (Uint8Array | undefined)[] = []
  private readonly chunk?: Uint8Array
  private numbersRead = 0

  constructor(private readonly file: InputFile) {
    const [text, chunk] = chunksOf(file)
    const root = parseJson({ name: file.name, bytes: text })
    if (!isJsonObject(root) || !isJsonObject(root.asset) || !String(root.asset.version).startsWith('2.'))
      throw new Refusal(`${file.name}: this is not glTF 2.0. Export it again in that version.`)
    const { data, error } = schema.safeParse(root)
    if (!data) throw damaged(file, `${error.issues[0].path.join('.')} is missing or not valid`)
    this.json = data
    this.chunk = chunk
  }

  /** The item of a list that an index names. */
  item<Item>(items: Item[], index: number, what: string): Item {
    if (index >= items.length) throw damaged(this.file, `there is no ${what} ${index} among the ${items.length}`)
    return items[index]
  }

  /** The numbers of an accessor of scalars or of three-vectors. */
  numbers(index: number, width: 1 | 3): Float64Array {
    const accessor = this.item(this.json.accessors, index, 'accessor')
    const { count, componentType, sparse } = accessor
    if (accessor.type !== (width === 1 ? 'SCALAR' : 'VEC3'))
      throw damaged(this.file, `accessor ${index} has the wrong type`)
    checkLimit(
      this.file.name,
      Math.ceil((this.numbersRead += width * count) / 3),
      limits.points + limits.triangles,
      'vertices and triangles',
    )
    if (accessor.bufferView === undefined && count > this.file.bytes.length)
      throw damaged(this.file, `accessor ${index} has no data`)
    const values =
      accessor.bufferView === undefined
        ? new Float64Array(width * count)
        : this.read(accessor, componentType, count, width)
    if (sparse) {
      const changed = this.read(sparse.values, componentType, sparse.count, width)
      this.read(sparse.indices, sparse.indices.componentType, sparse.count, 1).forEach((item, at) => {
        if (!Number.isInteger(item) || item < 0 || item >= count)
          throw damaged(this.file, `accessor ${index} has no item ${item}`)
        values.set(changed.subarray(width * at, width * (at + 1)), width * item)
      })
    }
    const one = componentTypes.get(componentType)?.[1] ?? 1
    return accessor.normalized && one > 1 ? values.map((value) => Math.max(-1, value / one)) : values
  }

  private read(
    at: { bufferView?: number; byteOffset?: number },
    code: number,
    count: number,
    width: number,
  ): Float64Array {
    const {
      buffer,
      byteOffset = 0,
      byteLength,
      byteStride,
    } = this.item(this.json.bufferViews, at.bufferView ?? Infinity, 'buffer view')
    const [type] = componentTypes.get(code) ?? []
    if (!type) throw damaged(this.file, `${code} is no type of component`)
    const bytes = this.buffer(buffer)
      .subarray(byteOffset, byteOffset + byteLength)
      .subarray(at.byteOffset ?? 0)
    const stride = byteStride || width * type.size
    if (count > 0 && (count - 1) * stride + width * type.size > bytes.length)
      throw damaged(this.file, 'an accessor runs past its buffer')
    const view = viewOf(bytes)
    const values = new Float64Array(width * count)
    for (let item = 0, to = 0; item < count; item++)
      for (let axis = 0; axis < width; axis++) values[to++] = type.get(view, item * stride + axis * type.size, true)
    return values
  }

  private buffer(index: number): Uint8Array {
    const { uri } = this.item(this.json.buffers, index, 'buffer')
    const bytes = (this.buffers[index] ??=
      uri === undefined
        ? this.chunk
        : uri.startsWith('data:')
          ? fromBase64(new TextEncoder().encode(uri.slice(uri.indexOf(',') + 1)))
          : this.file.companions?.find(({ name }) => name.toLowerCase() === companionName(uri).toLowerCase())?.bytes)
    if (bytes) return bytes
    if (uri === undefined) throw damaged(this.file, 'its binary chunk is missing')
    const remedy = 'Put that file beside it, and in the window import the two together; or export one .glb file.'
    throw new Refusal(`${this.file.name}: its meshes are in ${quoted(companionName(uri))}. ${remedy}`)
  }
}

/** The last part of a buffer's address. Nothing is fetched, and no other folder is looked in. */
function companionName(uri: string): string {
  let path = uri
  try {
    path = decodeURIComponent(uri)
  } catch {
    // A lone % stands for itself.
  }
  return path.split(/[/\\]/).at(-1) as string
}

/** The names of the files that must be beside a .gltf file for it to be read. */
export function companionsOf(file: InputFile): string[] {
  if (!/\.gltf$/i.test(file.name)) return []
  try {
    const uris = new GltfDocument(file).json.buffers.flatMap(({ uri }) =>
      uri && !uri.startsWith('data:') ? [uri] : [],
    )
    return [...new Set(uris.map(companionName))].filter((each) => /\.(bin|glbin|glbuf)$/i.test(each))
  } catch (error) {
    if (error instanceof Refusal) return []
    throw error
  }
}
