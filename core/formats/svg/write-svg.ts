import { mapPoints } from '../../geometry/affine.ts'
import { bezierPathCurve } from '../../geometry/bezier-path.ts'
import { boundsOfPoints, diagonalOf, roundingLevel, unionOfBounds } from '../../geometry/bounds.ts'
import type { BezierPath } from '../../geometry/shapes.ts'
import { millimetresPer } from '../../geometry/units.ts'
import { curveBounds } from '../../measure/curve-size.ts'
import { toDigits } from '../../task/brief.ts'
import { silentTask, type Task } from '../../task/task.ts'
import { asCubics } from '../approximate.ts'
import { curvesOf, layFlat, resultOf } from '../curve-objects.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { escapeXml, TextWriter } from '../text.ts'

/** The stroke's width, as a share of the drawing's size. */
const STROKE = 0.002

/** One path of lines and cubics for each curve. A user unit is a unit of the drawing, and y is negated. */
export function writeSvg(drawing: Drawing, options: WriteOptions, task: Task): WriteResult {
  const curves = curvesOf(drawing)
  const cubics = curves.map(({ shape }, index) => {
    task.progress(index / curves.length)
    return asCubics(shape, options.tolerance, { ...silentTask, warn: (message) => task.warn(message) })
  })
  const { map, deviation } = layFlat(
    cubics.map(({ path }) => path.segments),
    'SVG',
    task,
  )
  const paths = cubics.map(({ path }) => (map ? { ...path, segments: mapPoints(map, path.segments) } : path))

  const [low, high] = unionOfBounds(paths.map((path) => curveBounds(bezierPathCurve(path))))
  const stroke = toDigits(STROKE * diagonalOf([low, high]) || 1, 1)
  const box = [low[0] - stroke, -high[1] - stroke, high[0] - low[0] + 2 * stroke, high[1] - low[1] + 2 * stroke]
  const size = (length: number): string => `${length * millimetresPer[drawing.units ?? 'mm']}mm`
  const hasLayers = curves.some(({ layer }) => layer !== undefined)

  const text = new TextWriter()
  text.line('<?xml version="1.0" encoding="UTF-8"?>')
  text.write('<svg xmlns="http://www.w3.org/2000/svg"')
  if (hasLayers) text.write(' xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"')
  text.write(` width="${size(box[2])}" height="${size(box[3])}" viewBox="${box.join(' ')}"`)
  text.line(` fill="none" stroke="black" stroke-width="${stroke}" stroke-linejoin="round">`)
  const byLayer = new Map<string | undefined, number[]>()
  curves.forEach(({ layer }, index) => byLayer.get(layer)?.push(index) ?? byLayer.set(layer, [index]))
  for (const [layer, indices] of byLayer) {
    if (layer !== undefined) text.line(`<g inkscape:groupmode="layer" inkscape:label="${escapeXml(layer)}">`)
    for (const index of indices) {
      text.write('<path d="')
      writePathData(text, paths[index])
      const { color } = curves[index]
      if (color) text.write(`" stroke="${escapeXml(color)}`)
      text.line(`"><title>${escapeXml(curves[index].name)}</title></path>`)
    }
    if (layer !== undefined) text.line('</g>')
  }
  text.line('</svg>')
  return resultOf(
    text,
    cubics.map((each) => each.deviation + deviation),
  )
}

function writePathData(text: TextWriter, { segments, closed }: BezierPath): void {
  const point = (at: number): string => `${segments[at]} ${-segments[at + 1]}`
  const rounding = 4 * roundingLevel(boundsOfPoints(segments))
  /** Whether both handles are at the thirds of the chord. */
  const isLine = (at: number): boolean =>
    [0, 1].every((axis) => {
      const [a, b, c, d] = [0, 3, 6, 9].map((offset) => segments[at + offset + axis])
      return Math.abs(b - a - (d - a) / 3) <= rounding && Math.abs(d - c - (d - a) / 3) <= rounding
    })
  text.write(`M${point(0)}`)
  for (let at = 0; at < segments.length; at += 12)
    text.write(isLine(at) ? ` L${point(at + 9)}` : ` C${point(at + 3)} ${point(at + 6)} ${point(at + 9)}`)
  if (closed) text.write(' Z')
}
