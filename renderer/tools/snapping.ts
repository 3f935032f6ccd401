import { snapKinds } from '../../core/engine/view/snap-kinds.ts'
import { add, distance, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import { isLocked, type ModelObject } from '../../core/project/model.ts'
import { roundTo } from '../numbers.ts'
import { useDisplays, type FeatureDisplay } from '../stores/displays.ts'
import { useProject } from '../stores/project.ts'
import { useSection } from '../stores/section.ts'
import { useSnaps } from '../stores/snaps.ts'
import { useView } from '../stores/view.ts'
import type { Pixel } from '../viewport/camera-rig.ts'
import { gridFor } from '../viewport/grid.ts'
import { nearestPoint, onAxis, onPlane, pickAt, REACH } from '../viewport/picking.ts'
import { hitSkin } from '../viewport/raycast.ts'

export interface Place {
  point: Vector
  snap?: 'point' | 'vertex' | 'grid' | 'object' | (typeof snapKinds)[number]
  /** The object that it is a point of. */
  on?: ModelObject
  /** The axis that was locked when it was taken. */
  axis?: number
}

export interface Constraints {
  /** The point moves on the construction plane's parallel through this one. */
  base?: Vector
  /** It moves from the base along this axis alone. */
  axis?: number
  /** Points to snap to besides the project's. */
  extra?: Vector[]
  /** Features not to snap to. */
  ignore?: string[]
  /** Whether it may land anywhere on a curve, surface or mesh. */
  onObjects?: boolean
  /** Suspends snapping. */
  free?: boolean
}

const objectOf = (feature: string, id: string): ModelObject | undefined => useProject().model.get(feature)?.byId.get(id)

/** What shows under a pixel, on some displays or on all that can be edited. */
export function objectAt(pixel: Pixel, among?: FeatureDisplay[]): Place | undefined {
  const displays = (among ?? useDisplays().ordered).map((display): [string, FeatureDisplay] => [
    display.feature,
    display,
  ])
  const isFree = (feature: string, id: string): boolean => {
    const object = objectOf(feature, id)
    return !!among || (!!object && !isLocked(useProject().present, object))
  }
  const pick = pickAt(useView().rig, pixel, displays, useSection().clipping, isFree)
  return pick && { point: pick.point, snap: 'object', on: objectOf(pick.feature, pick.object) }
}

/** The vertices of the triangle, or the points of a cloud, that show first about a pixel. Hidden ones do not snap. */
function verticesAt({ x, y }: Pixel, displays: FeatureDisplay[]): Place[] {
  const { rig } = useView()
  const skins = displays.flatMap((display) => display.skins.map((skin) => ({ skin, display })))
  // A vertex on the outline is approached from outside, where the pixel itself meets nothing.
  for (const [dx, dy] of [
    [0, 0],
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
    [0.7, 0.7],
    [-0.7, 0.7],
    [0.7, -0.7],
    [-0.7, -0.7],
  ]) {
    const ray = rig.rayAt({ x: x + REACH * dx, y: y + REACH * dy })
    const [first] = skins
      .flatMap((each) => (each.skin.triangles.length > 0 || (dx === 0 && dy === 0) ? [each] : []))
      .flatMap((each) =>
        [hitSkin(ray, each.skin, each.display.origin, useSection().clipping) ?? []]
          .flat()
          .map((hit) => ({ ...each, hit })),
      )
      .sort((a, b) => a.hit.distance - b.hit.distance)
    if (!first) continue
    const { skin, display, hit } = first
    const on = objectOf(display.feature, display.ids[skin.object])
    const exact =
      on?.shape.type === 'mesh' ? on.shape.positions : on?.shape.type === 'cloud' ? on.shape.points : undefined
    if (!exact) return []
    return hit.vertices.map((vertex) => {
      const drawn = add(display.origin, vectorAt(skin.positions, vertex))
      const isSame = distance(drawn, vectorAt(exact, vertex)) < rig.pixelSize
      return { point: isSame ? vectorAt(exact, vertex) : drawn, snap: 'vertex', on }
    })
  }
  return []
}

/** The nearest point of each kind. */
function pointsNear(pixel: Pixel, displays: FeatureDisplay[], ignore: string[]): Place[] {
  const { rig } = useView()
  const nearest = (points: ArrayLike<number>, place: (index: number) => Omit<Place, 'point'>): Place[] => {
    const index = nearestPoint(rig, pixel, points)
    return index === undefined ? [] : [{ point: vectorAt(points, index), ...place(index) }]
  }
  const snaps = useSnaps().near(pixel, ignore)
  return [
    ...(snaps
      ? nearest(snaps.points, (at) => ({ snap: snapKinds[snaps.kinds[at]], on: snaps.objects[snaps.owners[at]] }))
      : []),
    ...displays.flatMap((display) => [
      ...nearest(display.ends, () => ({ snap: 'end', on: objectAt(pixel, [display])?.on })),
      ...display.handles.flatMap(({ points, object }) =>
        nearest(points, () => ({ snap: 'point', on: objectOf(display.feature, display.ids[object]) })),
      ),
    ]),
    ...verticesAt(pixel, displays),
  ]
}

function objectSnap(pixel: Pixel, { extra = [], ignore = [], onObjects }: Constraints): Place | undefined {
  const { rig, settings } = useView()
  const displays = useDisplays().ordered.filter(({ feature }) => !ignore.includes(feature))
  const near: Place[] = [
    ...extra.map((point): Place => ({ point, snap: 'point' })),
    ...(settings.snapPoints ? pointsNear(pixel, displays, ignore) : []),
  ]
  const nearest = nearestPoint(
    rig,
    pixel,
    near.flatMap(({ point }) => point),
  )
  return nearest !== undefined ? near[nearest] : onObjects ? objectAt(pixel, displays) : undefined
}

/** The point in space that a pixel stands for. */
export function placeAt(pixel: Pixel, constraints: Constraints): Place {
  const { rig, settings } = useView()
  const { base = [0, 0, 0], axis, free } = constraints
  const snapped = free ? undefined : objectSnap(pixel, constraints)
  if (snapped)
    return axis === undefined ? snapped : { snap: snapped.snap, point: base.with(axis, snapped.point[axis]) as Vector }
  const loose = axis === undefined ? onPlane(rig, pixel, base, settings.planeAxis) : onAxis(rig, pixel, base, axis)
  const onGrid = settings.snapGrid && settings.grid && !free
  const { step } = gridFor(rig, settings.planeAxis)
  const round = (value: number): number =>
    onGrid ? roundTo(Math.round(value / step) * step, step) : roundTo(value, rig.pixelSize)
  const point = loose.map((value, at) => (value === base[at] ? value : round(value) + 0)) as Vector
  return { point, snap: onGrid ? 'grid' : undefined }
}
