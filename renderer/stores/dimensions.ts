import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { Anchoring } from '../../core/engine/view/anchors.ts'
import { mapPoints, type Affine } from '../../core/geometry/affine.ts'
import { isCurve, isSurface, type CurveShape, type Shape, type SurfaceShape } from '../../core/geometry/shapes.ts'
import { vectorAt, type Vector } from '../../core/geometry/vector.ts'
import type { Anchor, Dimension } from '../../core/project/annotations.ts'
import type { Gesture } from '../../core/project/history.ts'
import { isShown, type ModelObject } from '../../core/project/model.ts'
import { inverseOf } from '../../core/project/placement.ts'
import { placementIn } from '../../core/project/placing.ts'
import { Latest } from '../engine/latest.ts'
import { engine } from '../services.ts'
import type { Place } from '../tools/snapping.ts'
import { figureOf, textOf, type Figure } from '../viewport/dimension-layout.ts'
import { useProject } from './project.ts'
import { sameListOr } from './selection.ts'

export interface ShownDimension {
  /** In the project's list. The one that is being placed has none. */
  index?: number
  dimension: Dimension
  points: Vector[]
  figure: Figure
  text: string
}

const hasPlaces = (shape: Shape): shape is CurveShape | SurfaceShape => isCurve(shape) || isSurface(shape)
const image = (map: Affine | undefined, point: Vector): Vector =>
  map ? vectorAt(mapPoints(map, Float64Array.from(point)), 0) : point

/** The project's dimensions, measured on the objects as they are now. */
export const useDimensions = defineStore('dimensions', () => {
  const project = useProject()
  const all = computed(() => project.present.dimensions ?? [])
  const placing = shallowRef<{ dimension: Dimension; points: Vector[] }>()
  /** Where the engine last found the anchors that have a place. */
  const found = shallowRef(new WeakMap<Anchor, Anchoring>())
  const queue = new Latest()

  const objectOf = ({ on }: Anchor): ModelObject | undefined => on && project.model.get(on.feature)?.byId.get(on.id)
  const placed = computed<Anchor[]>((previous) =>
    sameListOr(
      previous,
      all.value.flatMap(({ anchors }) => anchors).filter((anchor) => anchor.place && objectOf(anchor)),
    ),
  )
  const shapes = computed<Shape[]>((previous) =>
    sameListOr(
      previous,
      placed.value.map((anchor) => (objectOf(anchor) as ModelObject).shape),
    ),
  )

  watch(
    [placed, shapes],
    ([anchors, owners]) => {
      const asked = anchors.flatMap((anchor, at) => {
        const shape = owners[at]
        return hasPlaces(shape) ? [{ anchor, shape, place: anchor.place as number[] }] : []
      })
      if (asked.length === 0) return
      queue.run(async (signal) => {
        const call = { anchors: asked.map(({ shape, place }) => ({ shape, place })) }
        const answer = await engine.ask('anchorsAt', call, { signal }).catch(() => undefined)
        if (answer) found.value = new WeakMap(asked.map(({ anchor }, at) => [anchor, answer.result[at]]))
      })
    },
    { immediate: true },
  )

  /** Undefined where its object is gone, or has no centre there any more. */
  function pointOf(anchor: Anchor): Vector | undefined {
    if (!anchor.on) return anchor.point
    if (!objectOf(anchor)) return undefined
    const now = found.value.get(anchor)
    return now ? (anchor.centre ? now.centre : now.point) : image(placementIn(project.present, anchor.on), anchor.point)
  }

  const shown = computed(() => {
    const lasting = all.value.flatMap((dimension, index) => {
      const objects = dimension.anchors.flatMap((anchor) => objectOf(anchor) ?? [])
      const points = dimension.anchors.map(pointOf).filter((point) => point !== undefined)
      const isHidden = objects.length > 0 && !objects.some((object) => isShown(project.present, object))
      return isHidden || points.length < dimension.anchors.length ? [] : [{ index, dimension, points }]
    })
    return [...lasting, ...(placing.value ? [placing.value] : [])].map((each): ShownDimension => {
      const figure = figureOf(each.dimension, each.points)
      return { ...each, figure, text: textOf(each.dimension, figure, project.units) }
    })
  })

  /** Ties a place to its object. With `centre`, it is the centre of curvature there. Gives its exact point too. */
  async function anchorAt({ point, on, snap }: Place, centre = false): Promise<[Anchor, Vector]> {
    if (!on) return [{ point }, point]
    const isCentre = snap === 'centre'
    const held: Anchoring = hasPlaces(on.shape)
      ? (await engine.ask('anchorOn', { shape: on.shape, point, isCentre })).result
      : { point }
    const atCentre = centre || (isCentre && !!held.place)
    const exact = atCentre ? held.centre : held.point
    if (!exact) throw new Error('Click on a curve where it bends.')
    const placement = placementIn(project.present, on)
    const own = image(placement && inverseOf(placement), exact)
    return [
      {
        point: own,
        on: { feature: on.feature, id: on.id },
        ...(held.place && { place: held.place }),
        ...(atCentre && { centre: true }),
      },
      exact,
    ]
  }

  const edit = (label: string, dimensions: Dimension[], gesture?: Gesture): void =>
    project.edit(label, { ...project.present, dimensions }, gesture)

  return {
    all,
    shown,
    placing,
    anchorAt,
    add: (dimension: Dimension): void => edit('Add dimension', [...all.value, dimension]),
    move: (index: number, offset: Vector, gesture: Gesture): void =>
      edit('Move dimension', all.value.with(index, { ...all.value[index], offset }), gesture),
    remove: (index: number): void => edit('Delete dimension', all.value.toSpliced(index, 1)),
    clear: (): void => edit('Delete dimensions', []),
  }
})
