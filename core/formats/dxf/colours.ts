/** Colours as #rrggbb, and as DXF has them: the AutoCAD Color Index, or 24 bits. */
import type { Group } from './group-writer.ts'
import type { DxfRecord } from './records.ts'

/** Black on paper and white on screen: no colour of its own. */
const PLAIN = 7
const BY_BLOCK = 0
const BY_LAYER = 256

function channelsOf(index: number): number[] {
  if (index >= 250) return Array<number>(3).fill([51, 91, 132, 173, 214, 255][index - 250])
  if (index === 8 || index === 9) return Array<number>(3).fill(index === 8 ? 128 : 192)
  // From 10 on, ten indices share a hue: five brightnesses, each full and pale.
  const sixths = index < 10 ? index - 1 : (Math.floor(index / 10) - 1) / 4
  const [value, saturation] = index < 10 ? [255, 1] : [[255, 204, 153, 127, 76][(index % 10) >> 1], index % 2 ? 0.5 : 1]
  return [5, 3, 1].map((offset) => {
    const place = (offset + sixths) % 6
    return Math.floor(value * (1 - saturation * Math.max(0, Math.min(place, 4 - place, 1))))
  })
}

const packed = ([red, green, blue]: number[]): number => (red << 16) | (green << 8) | blue
const hexOf = (bits: number): string => `#${(bits & 0xffffff).toString(16).padStart(6, '0')}`

/** The colour of an entity or a layer: #rrggbb, "layer", "block", or undefined for the plain one. */
export function colourOf(record: DxfRecord): string | undefined {
  const [bits, index] = [Number(record.text(420)), Math.abs(Number(record.text(62) ?? BY_LAYER))]
  if (Number.isInteger(bits)) return hexOf(bits)
  if (index === BY_BLOCK) return 'block'
  if (!Number.isInteger(index) || index >= BY_LAYER) return 'layer'
  return index === PLAIN ? undefined : hexOf(packed(channelsOf(index)))
}

const nearestIndices = new Map<number, number>()

/** The nearest index, which cutters go by, and unless `indexOnly` the colour itself. */
export function colourGroups(colour: string, indexOnly: boolean): Group[] {
  const bits = parseInt(colour.slice(1), 16)
  if (!nearestIndices.has(bits)) {
    const gaps = Array.from({ length: BY_LAYER }, (_, index) => {
      const channels = index === PLAIN ? [0, 0, 0] : channelsOf(index)
      return index ? Math.hypot(...channels.map((value, at) => value - ((bits >> (16 - 8 * at)) & 255))) : Infinity
    })
    nearestIndices.set(bits, gaps.indexOf(Math.min(...gaps)))
  }
  const index: Group = [62, nearestIndices.get(bits) as number]
  return indexOnly ? [index] : [index, [420, bits]]
}
