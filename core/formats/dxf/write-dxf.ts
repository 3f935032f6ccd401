import { boundsOfPoints, unionOfBounds } from '../../geometry/bounds.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { UsageError } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { curvesOf, resultOf } from '../curve-objects.ts'
import { dxfVersions, type Drawing, type WriteOptions, type WriteResult } from '../format.ts'
import { colourGroups } from './colours.ts'
import { APPLICATION } from './entities.ts'
import { entityFormOf } from './entity-forms.ts'
import { dxfText, GroupWriter } from './group-writer.ts'
import { writeEntity } from './write-entities.ts'
import { writeFrame, writeFrameOfR12 } from './write-frame.ts'

/** Names that DXF allows for layers, which it compares in upper case. Those of R12 are short, and have no spaces. */
class LayerNames {
  readonly stored = new Map([['0', '0']])
  private readonly shortened = new Map<string, string>()

  constructor(private readonly isR12: boolean) {}

  of(given = ''): string {
    const name = this.isR12 ? this.short(given) : dxfText(given.replace(/[<>/\\":;?*|,=`^]/g, '_')) || '0'
    if (!this.stored.has(name.toUpperCase())) this.stored.set(name.toUpperCase(), name)
    return name
  }

  private short(given: string): string {
    const plain =
      given
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .replace(/[^\w$-]/g, '_') || '0'
    let name = this.shortened.get(given.toUpperCase()) ?? (plain === '0' ? plain : undefined)
    if (name) return name
    name = plain.slice(0, 31)
    if (this.stored.has(name.toUpperCase())) name = `${plain.slice(0, 23)}-${this.stored.size}`
    this.shortened.set(given.toUpperCase(), name)
    return name
  }
}

/** One entity a curve, in a drawing of AutoCAD 2007, the first in UTF-8, or of R12. */
export function writeDxf(drawing: Drawing, options: WriteOptions, task: Task): WriteResult {
  const { dxfVersion = '2007' } = options
  if (!dxfVersions.includes(dxfVersion)) throw new UsageError(`The DXF version is one of ${dxfVersions.join(', ')}.`)
  const out = new GroupWriter(dxfVersion === 'r12')
  const layers = new LayerNames(out.isR12)
  const curves = curvesOf(drawing).map((object, index, { length }) => {
    const part = partOf(task, index / length, (index + 1) / length)
    const { form, deviation } = entityFormOf(object.shape, options, part)
    part.progress(1)
    const isLevel = form.type === 'polyline' && !form.bulges
    const points = form.type === 'spline' ? form.spline.controlPoints : isLevel ? form.points : undefined
    const bounds = points ? boundsOfPoints(points) : curveBounds(curveOf(object.shape))
    return { ...object, layer: layers.of(object.layer), form, deviation, bounds }
  })
  const frame = {
    bounds: unionOfBounds(curves.map(({ bounds }) => bounds)),
    units: drawing.units,
    layers: [...layers.stored.values()],
    handles: curves.reduce((sum, { form }) => sum + (form.type === 'polyline' ? form.points.length / 3 + 2 : 1), 0),
  }
  const writeAll = out.isR12 ? writeFrameOfR12 : writeFrame
  writeAll(out, frame, (modelSpace) => {
    for (const { name, layer, color, form } of curves) {
      writeEntity(out, form, {
        start(type, subclass, owner = modelSpace) {
          const handle = out.handle()
          out.record(type, handle, owner, [100, 'AcDbEntity'], [8, layer])
          if (color) out.groups(...colourGroups(color, out.isR12))
          if (subclass) out.groups([100, subclass])
          return handle
        },
        finish: (...more) => out.groups([1001, APPLICATION], [1000, dxfText(name, out.isR12)], ...more),
      })
    }
  })
  return resultOf(
    out,
    curves.map(({ deviation }) => deviation),
  )
}
