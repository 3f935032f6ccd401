/** Picking the faces and edges of a solid, and lighting them up. */
import { DoubleSide, Mesh, MeshBasicMaterial, Vector3, type Group } from 'three'
import type { Skin } from '../../core/engine/view/display.ts'
import type { PartKind } from '../../core/engine/view/solid-parts.ts'
import { add, addScaled, subtract, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import { useDisplays } from '../stores/displays.ts'
import { useSection } from '../stores/section.ts'
import { useSelection } from '../stores/selection.ts'
import { useSolidParts, type Part } from '../stores/solid-parts.ts'
import { useView } from '../stores/view.ts'
import type { Pixel } from './camera-rig.ts'
import { sceneColours } from './colours.ts'
import { geometryOf, layerOf, lines } from './marks.ts'
import { REACH, type Pick as Picked } from './picking.ts'
import { hitSkin } from './raycast.ts'
import type { Stage } from './stage.ts'

type SolidSkin = Skin & Required<Pick<Skin, 'parts'>>

function skinOf(feature: string, object: string): { skin: SolidSkin; origin: Vector } | undefined {
  const display = useDisplays().displayOf(feature, object)
  const skin = display?.skins.find((each): each is SolidSkin => !!each.parts && display.ids[each.object] === object)
  return display && skin && { skin, origin: display.origin }
}

const partHolding = (starts: Uint32Array, item: number): number => starts.findLastIndex((start) => start <= item)

/** An edge that shows within a few pixels wins over the face. */
function partAt(pixel: Pixel, skin: SolidSkin, origin: Vector): Part | undefined {
  const [{ rig }, { clipping }] = [useView(), useSection()]
  const shows = (point: Vector): boolean => {
    const [place, ray] = [new Vector3(...point), rig.rayAt(rig.project(point))]
    const nearest = hitSkin(ray, skin, origin, clipping)?.distance ?? Infinity
    return (
      place.distanceTo(ray.origin) < nearest + REACH * rig.pixelSize &&
      (!clipping || clipping.distanceToPoint(place) >= 0)
    )
  }
  const project = rig.projector(origin)
  const [from, to] = [
    [0, 0, 0],
    [0, 0, 0],
  ]
  let [least, nearest] = [0.75 * REACH, -1]
  for (let segment = 0; 6 * segment < skin.edges.length; segment++) {
    project(skin.edges, 6 * segment, from)
    project(skin.edges, 6 * segment + 3, to)
    const [dx, dy, x, y] = [to[0] - from[0], to[1] - from[1], pixel.x - from[0], pixel.y - from[1]]
    const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy || 1)))
    const gap = Math.hypot(share * dx - x, share * dy - y)
    if (!(gap < least)) continue
    const start = vectorAt(skin.edges, 2 * segment)
    if (shows(add(origin, addScaled(start, subtract(vectorAt(skin.edges, 2 * segment + 1), start), share))))
      [least, nearest] = [gap, segment]
  }
  if (nearest >= 0) return { kind: 'edge', index: partHolding(skin.parts.edge, nearest) }
  const hit = hitSkin(rig.rayAt(pixel), skin, origin, clipping)
  // No two faces share a vertex.
  return (
    hit && {
      kind: 'face',
      index: partHolding(skin.parts.face, Math.floor(skin.triangles.indexOf(hit.vertices[0]) / 3)),
    }
  )
}

/**
 * Takes a click that picks a face or an edge: any on the selected solid, and one with Ctrl and Shift on another. Until a
 * part is picked, a click that extends the selection is left to take the solid out of it.
 */
export function clickPart(event: PointerEvent, pixel: Pixel, hit: Picked | undefined): boolean {
  const [parts, selection] = [useSolidParts(), useSelection()]
  const extend = event.shiftKey || event.ctrlKey || event.metaKey
  const isDirect = event.shiftKey && (event.ctrlKey || event.metaKey)
  const target = hit ?? (parts.owner && { feature: parts.owner.feature, object: parts.owner.id })
  if (!target || event.button !== 0 || selection.receiver) return false
  const isOwner = parts.owner?.feature === target.feature && parts.owner.id === target.object
  if (!isDirect && !(isOwner && (!extend || parts.picked))) return false
  const shown = skinOf(target.feature, target.object)
  const part = shown && partAt(pixel, shown.skin, shown.origin)
  if (!part) return false
  if (!isOwner) selection.pick(target.feature, target.object)
  parts.pick(part, extend)
  return true
}

function partsLayer(skin: SolidSkin, origin: Vector, kind: PartKind, indices: number[], colour: string): Group {
  const starts = skin.parts[kind]
  if (kind === 'edge') {
    const segments = indices.flatMap((edge) => [...skin.edges.subarray(6 * starts[edge], 6 * starts[edge + 1])])
    return layerOf(
      origin,
      Number.MAX_SAFE_INTEGER,
      lines(Float32Array.from(segments), { colour, size: 5, onTop: true }),
    )
  }
  const corners = indices.flatMap((face) => [...skin.triangles.subarray(3 * starts[face], 3 * starts[face + 1])])
  const shading = {
    color: colour,
    opacity: 0.6,
    transparent: true,
    depthWrite: false,
    side: DoubleSide,
    forceSinglePass: true,
  }
  const geometry = geometryOf(Float32Array.from(corners.flatMap((vertex) => vectorAt(skin.positions, vertex))))
  return layerOf(origin, Number.MAX_SAFE_INTEGER, [new Mesh(geometry, new MeshBasicMaterial(shading))])
}

export function showParts(stage: Stage): void {
  const [{ owner, picked }, { theme }] = [useSolidParts(), useView()]
  const shown = owner && picked && skinOf(owner.feature, owner.id)
  stage.show('solid parts', [shown?.skin, picked, theme], () => {
    return (
      shown && picked && partsLayer(shown.skin, shown.origin, picked.kind, picked.indices, sceneColours[theme].alarm)
    )
  })
}
