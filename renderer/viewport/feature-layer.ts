import { DoubleSide, Mesh, MeshBasicMaterial, type Group, type Object3D } from 'three'
import type { Display, Skin } from '../../core/engine/view/display.ts'
import { spreadIndices } from '../../core/engine/view/strokes.ts'
import { diagonalOf } from '../../core/geometry/bounds.ts'
import { addScaled, subtract, type Vector } from '../../core/geometry/vector.ts'
import type { Settings } from '../stores/view.ts'
import { cornersOf } from './camera-rig.ts'
import type { SceneColours } from './colours.ts'
import { canBeWide, dots, geometryOf, layerOf, lines } from './marks.ts'
import { isCloud, shadedSkin, skinGeometry } from './skins.ts'
import { zebraSkin } from './zebra.ts'

const MOST_ARROWS = 1500
/** More points than this would hide their curve, so they are drawn small. */
const MOST_BOLD_POINTS = 300
const MOST_CROWDED_HALOS = 10

export const layerSettings = [
  'points',
  'tangents',
  'nodes',
  'controlPolygon',
  'wireframe',
  'zebra',
  'zebraStripes',
  'zebraAngle',
  'normals',
] as const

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
  /** It is one of so many that its lines are drawn thin. */
  crowded: boolean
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
  const joined = new Float32Array(6 * objects.reduce((sum, at) => sum + curveStarts[at + 1] - curveStarts[at], 0))
  for (let first = 0, filled = 0; first < objects.length;) {
    let last = first
    while (objects[last + 1] === objects[last] + 1) last++
    const run = curves.subarray(6 * curveStarts[objects[first]], 6 * curveStarts[objects[last] + 1])
    joined.set(run, filled)
    filled += run.length
    first = last + 1
  }
  return joined
}

function curveParts(display: Display, { tints, crowded }: FeatureStyle): Object3D[] {
  const faint = new Set(display.faint)
  const batches = new Map<string, number[]>()
  tints.forEach((tint, object) => {
    const key = faint.has(object) ? `faint ${tint}` : tint
    if (!batches.get(key)?.push(object)) batches.set(key, [object])
  })
  return [...batches.values()].flatMap((objects) =>
    lines(segmentsOf(display, objects), { colour: tints[objects[0]], size: crowded || faint.has(objects[0]) ? 1 : 2 }),
  )
}

/** A halo under the selected curves. Where it cannot be wide it would vanish there, so it goes on top. */
export function highlightLayer(
  display: Display,
  { colours, order, selected, crowded }: Pick<FeatureStyle, 'colours' | 'order' | 'selected' | 'crowded'>,
): Group | undefined {
  if (selected.length === 0) return undefined
  const faint = new Set(selected.length === display.curveStarts.length - 1 ? display.faint : [])
  const segments = segmentsOf(display, faint.size > 0 ? selected.filter((object) => !faint.has(object)) : selected)
  return canBeWide(segments) && !(crowded && selected.length > MOST_CROWDED_HALOS)
    ? layerOf(display.origin, order - 0.25, lines(segments, { colour: colours.halo, size: 7 }))
    : layerOf(display.origin, order + 0.25, lines(segments, { colour: colours.selection }))
}

/** The selected objects in outline, to be carried along by a drag. */
export function ghostLayer(display: Display, selected: number[], { selection: colour }: SceneColours): Group {
  const shading = {
    color: colour,
    opacity: 0.35,
    transparent: true,
    depthWrite: false,
    side: DoubleSide,
    forceSinglePass: true,
  }
  const skins = display.skins.filter(({ object }) => selected.includes(object))
  return layerOf([0, 0, 0], Number.MAX_SAFE_INTEGER, [
    ...skins.map((skin) => new Mesh(skinGeometry(skin), new MeshBasicMaterial(shading))),
    ...lines(segmentsOf(display, selected), { colour, onTop: true, size: 2 }),
  ])
}

function skinParts(skin: Skin, size: number, style: FeatureStyle): Object3D[] {
  const { colours } = style
  const selected = style.selected.includes(skin.object)
  const parts: Object3D[] = []
  if (!(selected && style.mapped))
    parts.push(style.zebra ? zebraSkin(skin, style) : shadedSkin(skin, style.tints[skin.object], selected))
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
