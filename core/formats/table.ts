import type { GeometryObject } from '../geometry/object.ts'
import { kindOf } from '../geometry/shapes.ts'
import { scaling, transformShape } from '../geometry/transform.ts'
import { millimetresPer } from '../geometry/units.ts'
import { brief } from '../task/brief.ts'
import { Refusal, UsageError } from '../task/refusal.ts'
import { silentTask, type Task } from '../task/task.ts'
import { catalogue, extensionOf } from './catalogue.ts'
import { readDxf } from './dxf/read-dxf.ts'
import { writeDxf } from './dxf/write-dxf.ts'
import { writeGmsh } from './elements/write-gmsh.ts'
import { writeVtu } from './elements/write-vtu.ts'
import type { Drawing, Format, InputFile, ReadOptions, ReadResult, WriteOptions, WriteResult } from './format.ts'
import { readGpx } from './geographic/read-gpx.ts'
import { writeGpx } from './geographic/write-gpx.ts'
import { readIges } from './iges/read-iges.ts'
import { writeIges } from './iges/write-iges.ts'
import { readJson } from './json/read-json.ts'
import { writeGeoJson } from './json/write-geojson.ts'
import { writeGeometry } from './json/write-geometry.ts'
import { checkFileSize, limits } from './limits.ts'
import { read3mf } from './mesh/read-3mf.ts'
import { readGltf } from './mesh/read-gltf.ts'
import { readObj } from './mesh/read-obj.ts'
import { readOff } from './mesh/read-off.ts'
import { readPcd } from './mesh/read-pcd.ts'
import { readPly } from './mesh/read-ply.ts'
import { readStl } from './mesh/read-stl.ts'
import { write3mf } from './mesh/write-3mf.ts'
import { writeGlb, writeGltf } from './mesh/write-gltf.ts'
import { writeObj } from './mesh/write-obj.ts'
import { writePly } from './mesh/write-ply.ts'
import { writeStl } from './mesh/write-stl.ts'
import { counted, quoted } from './messages.ts'
import { readPointList } from './points/read-points.ts'
import { writeCsv, writeSelig, writeSolidWorksCurve, writeTsv, writeXyz } from './points/write-points.ts'
import { read3dm } from './rhino/read-3dm.ts'
import { write3dm } from './rhino/write-3dm.ts'
import { checkSignature } from './signature.ts'
import { readStep } from './step-solids/read-step.ts'
import { writeStep } from './step/write-step.ts'
import { readSvg } from './svg/read-svg.ts'
import { writeSvg } from './svg/write-svg.ts'
import { plainName } from './text.ts'
import { readLegacyVtk } from './vtk/read-legacy.ts'
import { readXmlVtk } from './vtk/read-xml.ts'
import { readGmsh } from './gmsh/read-gmsh.ts'

/** The reader and writer of each entry of the catalogue. */
const codecs: Record<string, Pick<Format, 'read' | 'write'>> = {
  geometry: { read: readJson, write: writeGeometry },
  dxf: { read: readDxf, write: writeDxf },
  svg: { read: readSvg, write: writeSvg },
  csv: { read: readPointList, write: writeCsv },
  tsv: { read: readPointList, write: writeTsv },
  xyz: { read: readPointList, write: writeXyz },
  sldcrv: { read: readPointList, write: writeSolidWorksCurve },
  airfoil: { read: readPointList, write: writeSelig },
  geojson: { read: readJson, write: writeGeoJson },
  gpx: { read: readGpx, write: writeGpx },
  stl: { read: readStl, write: writeStl },
  obj: { read: readObj, write: writeObj },
  ply: { read: readPly, write: writePly },
  iges: { read: readIges, write: writeIges },
  '3dm': { read: read3dm, write: write3dm },
  '3mf': { read: read3mf, write: write3mf },
  off: { read: readOff },
  pcd: { read: readPcd },
  glb: { read: readGltf, write: writeGlb },
  gltf: { read: readGltf, write: writeGltf },
  step: { read: readStep, write: writeStep },
  gmsh: { read: readGmsh, write: writeGmsh },
  vtk: { read: readXmlVtk, write: writeVtu },
  vtp: { read: readXmlVtk },
  'legacy-vtk': { read: readLegacyVtk },
}

export const formats: Format[] = catalogue.map(({ id, label, extensions, holds }) => {
  return { label, extensions, holds, read: codecs[id].read, write: codecs[id].write }
})

const formatOf = (name: string): Format | undefined =>
  formats.find(({ extensions }) => extensions.includes(extensionOf(name)))

const listed = (some: Format[]): string => some.map(({ extensions }) => `.${extensions[0]}`).join(', ')

function unknownExtension(name: string, verb: 'read' | 'write'): string {
  const extension = extensionOf(name)
  const cause = extension ? `cannot ${verb} .${extension} files` : 'the name has no extension to tell its format'
  return `${name}: ${cause}. Use one of ${listed(formats.filter((format) => format[verb]))}.`
}

/** Reads a file in the format that its extension names. Every refusal starts with the file's name. */
export function readFile(file: InputFile, options: ReadOptions = {}, task: Task = silentTask): ReadResult {
  const read = formatOf(file.name)?.read
  if (!read) throw new Refusal(unknownExtension(file.name, 'read'))
  if (file.bytes.length === 0) throw new Refusal(`${file.name}: the file is empty. Save or export it again.`)
  checkFileSize(file.name, file.bytes.length)
  checkSignature(file)
  const result = naming(file.name, () => read(file, options, task))
  for (const object of result.objects) {
    checkRange(file.name, object)
    object.name = plainName(object.name)
  }
  task.progress(1)
  if (result.geoOrigin && result.units && options.units && options.units !== result.units) {
    // Degrees have one true size, so other units convert it.
    const factor = millimetresPer[result.units] / millimetresPer[options.units]
    for (const each of result.objects) each.shape = transformShape(each.shape, scaling([factor, factor, factor]))
  }
  return options.units ? { ...result, units: options.units } : result
}

/** Writes the objects that the format can hold, and warns of the rest. */
export function writeFile(
  name: string,
  drawing: Drawing,
  options: WriteOptions = {},
  task: Task = silentTask,
): WriteResult {
  const format = formatOf(name)
  const write = format?.write
  if (!write) throw new UsageError(unknownExtension(name, 'write'))
  if (options.tolerance !== undefined && !(options.tolerance > 0 && options.tolerance < Infinity))
    throw new UsageError(`${name}: the tolerance is ${options.tolerance}. Give a positive distance.`)
  if (drawing.objects.length === 0) throw new Refusal(`${name}: there is nothing to write.`)
  const objects = drawing.objects.filter(({ shape }) => format.holds.includes(kindOf(shape)))
  const other = drawing.objects.find(({ shape }) => !format.holds.includes(kindOf(shape)))
  if (other) {
    const kind = kindOf(other.shape)
    const isSolid = kind === 'solid'
    const holders = formats.filter(({ write, holds }) => write && holds.includes(kind))
    const better = listed(holders.filter(({ write }) => !isSolid || write !== writeStep))
    const cause = `.${extensionOf(name)} cannot hold a ${kind} such as ${quoted(other.name)}. Use ${isSolid ? 'STEP, or one of' : 'one of'} ${better}.`
    if (objects.length === 0) throw new Refusal(`${name}: ${cause}`)
    task.warn(`${name}: left out ${counted(drawing.objects.length - objects.length, 'object')}: ${cause}`)
  }
  const result = naming(name, () => write({ ...drawing, objects }, options, task))
  if ((result.deviation ?? 0) > (options.tolerance ?? Infinity))
    task.warn(`${name}: the file is within ${brief(result.deviation ?? 0)} of the objects, not ${options.tolerance}.`)
  task.progress(1)
  return result
}

function naming<Result>(name: string, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (error instanceof Refusal && !error.message.startsWith(name)) error.message = `${name}: ${error.message}`
    throw error
  }
}

function checkRange(name: string, { name: objectName, shape }: GeometryObject): void {
  for (const values of Object.values(shape)) {
    if (!(values instanceof Float64Array)) continue
    for (let index = 0; index < values.length; index++) {
      if (Math.abs(values[index]) <= limits.magnitude) continue
      const cause = `${quoted(objectName)} has a number that is undefined or beyond ±${limits.magnitude}`
      throw new Refusal(`${name}: ${cause}. The file is damaged; export it again.`)
    }
  }
}
