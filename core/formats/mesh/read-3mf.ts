/** The 3D Manufacturing Format: its core, and the production extension's models in several parts. */
import { frame, identity, type Affine } from '../../geometry/affine.ts'
import { unitNames, type Units } from '../../geometry/units.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import { silentTask, type Task } from '../../task/task.ts'
import { placedObjects, type Part } from '../assembly.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { quoted, SkipCounts } from '../messages.ts'
import { decodeXml, readXml, type XmlElement } from '../xml.ts'
import { zipEntries } from '../zip.ts'
import { IndexList } from './index-list.ts'

export const unitsOf3mf: Partial<Record<Units, string>> = {
  um: 'micron',
  mm: 'millimeter',
  cm: 'centimeter',
  m: 'meter',
  in: 'inch',
  ft: 'foot',
}

/** Extensions whose geometry is not read. */
const otherGeometry = ['beamlattice', 'slicestack', 'booleanshape', 'levelset', 'displacementmesh']

const keyOf = (path: string): string =>
  path
    .replace(/%20/g, ' ')
    .replace(/\\/g, '/')
    .replace(/^\.?\//, '')
    .toLowerCase()

/** Gives the members of the archive by their paths, within one limit on all that is unpacked. */
function membersOf(file: InputFile): (path: string) => InputFile {
  const guarded = <Result>(work: () => Result): Result => {
    try {
      return work()
    } catch (error) {
      throw new Refusal(
        `${file.name}: the file is damaged or not 3MF: ${(error as Error).message}. Copy or export it again.`,
      )
    }
  }
  const entries = new Map(guarded(() => zipEntries(file.bytes)).map((entry) => [keyOf(entry.name), entry]))
  let unpacked = 0
  return (path) => {
    const entry = entries.get(keyOf(path))
    if (!entry)
      throw new Refusal(`${file.name}: the archive lacks ${quoted(path)}, so it is no whole 3MF file. Export it again.`)
    checkLimit(file.name, (unpacked += entry.size), limits.fileBytes, 'bytes once unpacked')
    return { name: `${file.name}: ${quoted(keyOf(path)).slice(1, -1)}`, bytes: guarded(entry.read) }
  }
}

function mapOf(element: XmlElement): Readonly<Affine> {
  const numbers = element.attributes.transform?.trim().split(/\s+/).map(Number)
  if (!numbers) return identity
  if (numbers.length !== 12 || !numbers.every(Number.isFinite)) throw element.refusal('a transform is not 12 numbers')
  return frame(vectorAt(numbers, 0), vectorAt(numbers, 1), vectorAt(numbers, 2), vectorAt(numbers, 3))
}

class Package {
  readonly build: Part = { objects: [], instances: [] }
  readonly skipped = new SkipCounts()
  /** By path and id. A part is made when it is first named, and filled when it is read. */
  readonly parts = new Map<string, Part & { isRead: boolean }>()
  /** The models that are named, the root first. */
  readonly paths = new Set<string>()
  units: Units = 'mm'
  private readonly counts = { vertices: 0, triangles: 0 }

  partAt(path: string, id = ''): Part & { isRead: boolean } {
    const key = `${keyOf(path)} ${id.trim()}`
    if (!this.parts.has(key)) this.parts.set(key, { objects: [], instances: [], isRead: false })
    checkLimit(path, this.parts.size, limits.objects, 'objects')
    this.paths.add(keyOf(path))
    return this.parts.get(key) as Part & { isRead: boolean }
  }

  readModel(member: InputFile, path: string, isRoot: boolean, task: Task): void {
    const palettes = new Map<string | undefined, (string | undefined)[]>()
    let palette: (string | undefined)[] = []
    let [part, object]: [Part, XmlElement?] = [{ objects: [], instances: [] }]
    let [positions, corners] = [[] as number[], new IndexList()]
    const open = (element: XmlElement): void => {
      const { tag, parent, attributes } = element
      if (tag === 'vertex' && parent === 'vertices') {
        positions.push(element.number('x'), element.number('y'), element.number('z'))
        checkLimit(member.name, ++this.counts.vertices, limits.points, 'vertices')
      } else if (tag === 'triangle' && parent === 'triangles') {
        for (const name of ['v1', 'v2', 'v3']) {
          const vertex = element.number(name)
          if (!Number.isInteger(vertex) || vertex < 0 || 3 * vertex >= positions.length)
            throw element.refusal(`there is no vertex ${vertex} among the ${positions.length / 3}`)
          corners.push(vertex)
        }
        checkLimit(member.name, ++this.counts.triangles, limits.triangles, 'triangles')
      } else if (tag === 'model' && isRoot && attributes.unit) {
        const units = unitNames.find((name) => unitsOf3mf[name] === attributes.unit)
        if (!units) throw element.refusal(`its unit ${quoted(attributes.unit)} is none of 3MF's`)
        this.units = units
      } else if (tag === 'object') {
        ;[part, object] = [Object.assign(this.partAt(path, attributes.id), { isRead: true }), element]
      } else if (tag === 'mesh') [positions, corners] = [[], new IndexList()]
      else if (tag === 'component' || (tag === 'item' && isRoot)) {
        const elsewhere = Object.entries(attributes).find(([name]) => name.endsWith(':path'))?.[1]
        const instance = { part: this.partAt(elsewhere ?? path, attributes.objectid), map: mapOf(element) }
        ;(tag === 'item' ? this.build : part).instances.push(instance)
      } else if (tag === 'basematerials' || tag === 'colorgroup') palettes.set(attributes.id, (palette = []))
      else if (tag === 'base' || tag === 'color')
        palette.push(/^#[\da-f]{6}/i.exec(attributes.displaycolor ?? attributes.color ?? '')?.[0])
      else if (otherGeometry.includes(tag)) this.skipped.add(tag)
    }
    const close = ({ tag }: XmlElement): void => {
      if (tag === 'object' && part.instances.length === 1) part.instances[0].name = object?.attributes.name
      if (tag !== 'mesh' || corners.length === 0 || !object) return
      const { name = '', pid, pindex } = object.attributes
      const color = palettes.get(pid)?.[Number(pindex ?? 0)]?.toLowerCase()
      const shape = {
        type: 'mesh' as const,
        positions: Float64Array.from(positions),
        triangles: corners.values().slice(),
      }
      part.objects.push({ name, shape, ...(color && { color }) })
    }
    readXml(member, decodeXml(member), 'model', task, { open, close })
  }
}

/** Each mesh that the build places, as an object. */
export function read3mf(file: InputFile, _: ReadOptions, task: Task): ReadResult {
  const memberAt = membersOf(file)
  const relations = memberAt('_rels/.rels')
  let root = '3D/3dmodel.model'
  readXml(relations, decodeXml(relations), 'Relationships', silentTask, {
    open: ({ attributes }) => void (attributes.Type?.endsWith('/3dmodel') && (root = attributes.Target ?? root)),
  })
  const contents = new Package()
  contents.paths.add(keyOf(root))
  for (const path of contents.paths) contents.readModel(memberAt(path), path, path === keyOf(root), task)
  const missing = [...contents.parts].find(([, { isRead }]) => !isRead)?.[0]
  if (missing)
    throw new Refusal(`${file.name}: it places the object ${quoted(missing)}, which it lacks. Export it again.`)
  const objects = placedObjects(file, { part: contents.build, map: identity })
  objects.forEach((object, index) => (object.name ||= stemOf(file.name) + (objects.length > 1 ? ` ${index + 1}` : '')))
  contents.skipped.report(file, objects.length, 'Export the model as meshes, not a sliced plate.', task, 'meshes')
  return { objects, units: contents.units }
}
