import type { Vector } from '../../geometry/vector.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { SkipCounts } from '../messages.ts'
import { hasExtent } from '../spline-check.ts'
import { colourOf } from './colours.ts'
import { curveReaders, ownCodes, ownDataOf, placementsOf, polylineCurves, polylineFlags, vertexOf } from './entities.ts'
import type { DrawnCurve, Placements, Vertex } from './entities.ts'
import { hatchCurves } from './hatch.ts'
import { cutShort, recordsOf, type DxfRecord } from './records.ts'

export interface CurveEntity {
  type: string
  layer: string
  name?: string
  /** As `colourOf` gives it. */
  colour?: string
  shape: DrawnCurve
}

export interface InsertEntity {
  block: string
  layer: string
  colour?: string
  place: string
  placements: Placements
}

export interface Block {
  base: Vector
  entities: (CurveEntity | InsertEntity)[]
  skipped: SkipCounts
}

/** A drawing with its blocks not yet expanded. Names of blocks and layers are keyed in upper case. */
export interface DxfDocument {
  modelSpace: Block
  /** The active layout. The others are blocks whose names start with *PAPER_SPACE. */
  paperSpace: Block
  blocks: Map<string, Block>
  /** Layers that are off or frozen. */
  hiddenLayers: Set<string>
  layerColours: Map<string, string>
  /** $INSUNITS. */
  unitCode: number
}

const emptyBlock = (base: Vector = [0, 0, 0]): Block => ({ base, entities: [], skipped: new SkipCounts() })

export function parseDxf(file: InputFile, task: Task): DxfDocument {
  const parsed: DxfDocument = {
    modelSpace: emptyBlock(),
    paperSpace: emptyBlock(),
    blocks: new Map(),
    hiddenLayers: new Set(),
    layerColours: new Map(),
    unitCode: 0,
  }
  let section: string | undefined
  let block: Block | undefined
  let polyline: { record: DxfRecord; owner: Block; vertices?: Vertex[] } | undefined
  let last: DxfRecord | undefined
  let hasEntities = false
  let count = 0

  for (const record of recordsOf(file, task)) {
    const { type } = (last = record)
    if (polyline && type === 'VERTEX') {
      const vertex = polyline.vertices && vertexOf(record)
      if (vertex) polyline.vertices?.push(vertex)
      checkLimit(file.name, polyline.vertices?.length ?? 0, limits.pathPoints, 'vertices in one polyline')
      continue
    }
    if (polyline?.vertices)
      addCurves(polyline.owner, polyline.record, polylineCurves(polyline.record, polyline.vertices))
    polyline = undefined

    if (type === 'SECTION') {
      section = record.text(2)?.toUpperCase()
      block = section === 'ENTITIES' ? parsed.modelSpace : undefined
      hasEntities ||= section === 'ENTITIES'
      const variable = record.values.findIndex((value) => value.trim() === '$INSUNITS')
      if (variable >= 0 && record.codes[variable + 1] === 70) parsed.unitCode = record.numberAt(variable + 1)
    } else if (type === 'ENDSEC') section = block = undefined
    else if (type === 'EOF' || type === 'SEQEND') continue
    else if (section === 'TABLES' && type === 'LAYER') {
      const [name, colour] = [record.text(2)?.toUpperCase() ?? '', colourOf(record)]
      if (record.number(62, 7) < 0 || record.number(70, 0) & 1) parsed.hiddenLayers.add(name)
      if (colour?.startsWith('#')) parsed.layerColours.set(name, colour)
    } else if (section === 'BLOCKS' && type === 'BLOCK') {
      parsed.blocks.set(record.text(2)?.toUpperCase() ?? '', (block = emptyBlock(record.point(10, [0, 0, 0]))))
      if (record.number(70, 0) & 4) block.skipped.add('external reference')
    } else if (section === 'BLOCKS' && type === 'ENDBLK') block = undefined
    else if (block) {
      checkLimit(file.name, ++count, 2 * limits.objects, 'entities')
      const isMesh = type === 'POLYLINE' && (record.number(70, 0) & polylineFlags.mesh) !== 0
      const reason = record.text(60) === '1' ? 'invisible' : isMesh ? 'POLYLINE mesh' : undefined
      const owner = block === parsed.modelSpace && record.text(67) === '1' ? parsed.paperSpace : block
      if (type === 'POLYLINE') polyline = { record, owner, vertices: reason ? undefined : [] }
      if (reason) owner.skipped.add(reason)
      else if (type !== 'POLYLINE') addEntity(owner, record)
    }
  }
  if (!last || section !== undefined || (last.type !== 'EOF' && !hasEntities)) throw cutShort(file, last)
  return parsed
}

const layerOf = (record: DxfRecord): string => record.text(8) || '0'

function addEntity(block: Block, record: DxfRecord): void {
  const read = curveReaders.get(record.type)
  if (read) addCurves(block, record, read(record))
  else if (record.type === 'HATCH') addHatch(block, record)
  else if (record.type !== 'INSERT') block.skipped.add(record.type)
  else {
    const [name, place] = [record.text(2) ?? '', record.placeOf(-1)]
    block.entities.push({
      block: name,
      layer: layerOf(record),
      colour: colourOf(record),
      place,
      placements: placementsOf(record),
    })
  }
}

/** A hatch seldom holds what a drawing is about, so a faulty one is skipped, and the rest is read. */
function addHatch(block: Block, record: DxfRecord): void {
  try {
    const loops = hatchCurves(record)
    if (loops.length > 0) return addCurves(block, record, loops)
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
  }
  block.skipped.add('HATCH')
}

function addCurves(block: Block, record: DxfRecord, curves: DrawnCurve[]): void {
  const shapes = curves.filter((shape) => shape.type !== 'bspline' || hasExtent(shape.controlPoints))
  if (shapes.length === 0) block.skipped.add('of no length')
  const common = {
    type: record.type,
    layer: layerOf(record),
    name: ownDataOf(record)?.text(ownCodes.name),
    colour: colourOf(record),
  }
  for (const shape of shapes) block.entities.push({ ...common, shape })
}
