import { DoubleSide, Mesh, MeshBasicMaterial, type Group, type Object3D } from 'three'
import type { Display, Skin } from '../../core/engine/view/display.ts'
import { spreadIndices } from '../../core/engine/view/strokes.ts'
import { diagonalOf } from '../../core/geometry/bounds.ts'
import { addScaled, subtract, type Vector } from '../../core/geometry/vector.ts'
import type { Settings } from '../stores/view.ts'
import { cornersOf } from './camera-rig.ts'
import type { SceneColours } from './colours.ts'
import { canBeWide, dots, geometryOf, layerOf, lines } from './marks.ts'
import { isCloud, shadedSkin, skinGeometry, zebraSkin } from './skins.ts'

const MOST_ARROWS = 1500
/** More points than this would hide their curve, so they are drawn small. */
const MOST_BOLD_POINTS = 300

export const layerSettings = ['points', 'tangents', 'nodes', 'controlPolygon', 'wireframe', 'zebra', 'normals'] as const

export interface FeatureStyle extends Pick<Settings, (typeof layerSettings)[number]> {
  /** The colour of each object. */
  tints: string[]
  colours: SceneColours
  /** Its place in the project: later features are drawn over earlier ones. */
  order: number
  /** Which objects are selected. */
  selected: number[]
  /** A colour map is drawn in place of the selected skins. */
  mapped: boolean
}

/** Segments of one length from some of the points, along their unit vectors. */
function arrows(points: Float32Array, directions: Float32Array, length: number): Float32Array {
  return Float32Array.from(
    spreadIndices(points.length / 3, MOST_ARROWS).flatMap((index) =>
      [0, length].flatMap((reach) =>
        [0, 1, 2].map((at) => points[3 * index + at] + reach * directions[3 * index + at]),
      ),
    ),
  )
}

function segmentsOf({ curves, curveStarts }: Display, objects: number[]): Float32Array {
  if (objects.length === curveStarts.length - 1) return curves
  const parts = objects.map((object) => curves.subarray(6 * curveStarts[object], 6 * curveStarts[object + 1]))
  const joined = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0))
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0)
  return joined
}

function curveParts(display: Display, { tints, colours, selected }: FeatureStyle): Object3D[] {
  const faint = new Set(display.faint)
  const bold = selected.filter((object) => !faint.has(object))
  const highlighted = segmentsOf(display, selected.length === tints.length ? bold : selected)
  const batches = new Map<string, number[]>()
  tints.forEach((tint, object) => {
    const key = `${tint} ${faint.has(object)}`
    if (!batches.get(key)?.push(object)) batches.set(key, [object])
  })
  const curves = [...batches.values()].flatMap((objects) =>
    lines(segmentsOf(display, objects), { colour: tints[objects[0]], size: faint.has(objects[0]) ? 1 : 2 }),
  )
  // A halo too long to be wide would vanish under its curve.
  if (!canBeWide(highlighted)) return [...curves, ...lines(highlighted, { colour: colours.selection })]
  return [...lines(highlighted, { colour: colours.halo, size: 7 }), ...curves]
}

function skinParts(skin: Skin, size: number, style: FeatureStyle): Object3D[] {
  const { colours } = style
  const selected = style.selected.includes(skin.object)
  const parts: Object3D[] = []
  if (!(selected && style.mapped))
    parts.push(style.zebra ? zebraSkin(skin) : shadedSkin(skin, style.tints[skin.object]))
  const overlay = { transparent: true, depthWrite: false, side: DoubleSide, forceSinglePass: true }
  if (style.wireframe && !isCloud(skin)) {
    const material = new MeshBasicMaterial({ ...overlay, color: colours.edge, opacity: 0.35, wireframe: true })
    parts.push(new Mesh(skinGeometry(skin), material))
  }
  parts.push(
    ...lines(skin.edges, selected && !style.mapped ? { colour: colours.selection, size: 2 } : { colour: colours.edge }),
  )
  if (style.normals) parts.push(...lines(arrows(skin.positions, skin.normals, size / 40), { colour: colours.comb }))
  return parts
}

/** The corners of its box mark a selected mesh, which has no edges of its own to light up. */
function boxCorners({ bounds, origin }: Display): Float32Array {
  const corners = cornersOf(bounds).map((corner) => subtract(corner, origin))
  const toward = (from: Vector, to: Vector): number[] => [...from, ...addScaled(from, subtract(to, from), 0.12)]
  return Float32Array.from(
    corners.flatMap((corner, bits) => [1, 2, 4].flatMap((bit) => toward(corner, corners[bits ^ bit]))),
  )
}

export function featureLayer(display: Display, style: FeatureStyle): Group {
  const { tints, colours, selected } = style
  const colour = tints.every((tint) => tint === tints[0]) ? tints[0] : colours.ink
  const size = diagonalOf(display.bounds)
  const parts = display.skins.flatMap((skin) => skinParts(skin, size, style))
  if (selected.length > 0 && display.skins.some((skin) => skin.faceted || isCloud(skin))) {
    parts.push(...lines(boxCorners(display), { colour: colours.selection, size: 2 }))
  }
  if (display.fills.length > 0) {
    const shading = { color: colour, opacity: 0.3, transparent: true, depthWrite: false, side: DoubleSide }
    parts.push(new Mesh(geometryOf(display.fills), new MeshBasicMaterial(shading)))
  }
  parts.push(...curveParts(display, style))
  if (style.controlPolygon) {
    parts.push(...lines(display.controlPolygons, { colour: colours.ink, opacity: 0.45 }))
    parts.push(...dots(display.controlPoints, { colour: colours.ink, size: 5, square: true }))
  }
  if (style.tangents)
    parts.push(...lines(arrows(display.points, display.tangents, size / 25), { colour: colours.comb }))
  if (style.nodes && !(style.mapped && selected.length > 0)) {
    const onSkin = display.skins.length > 0
    parts.push(...lines(display.nodeGrid, { colour: colours.edge, opacity: 0.25 }))
    parts.push(
      ...dots(
        display.nodes,
        onSkin
          ? { colour: colours.edge, size: 4 }
          : { colour, size: display.nodes.length > 3 * MOST_BOLD_POINTS ? 4 : 9 },
      ),
    )
  }
  if (style.points) {
    const bold = display.points.length <= 3 * MOST_BOLD_POINTS
    parts.push(...dots(display.points, { colour, size: bold ? 8 : 3.5 }))
    parts.push(...dots(display.corners, { colour, size: 8, square: true }))
  }
  return layerOf(display.origin, style.order, parts)
}
