import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { Display } from '../../core/engine/view/display.ts'
import { boundsOfPoints, unionOfBounds, type Bounds } from '../../core/geometry/bounds.ts'
import { add, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import { Cancelled } from '../engine/client.ts'
import { Latest } from '../engine/latest.ts'
import { engine } from '../services.ts'
import { cornersOf } from '../viewport/camera-rig.ts'
import { boxesOf } from '../viewport/extents.ts'
import { batchesToDraw, type Batch, type Drawn } from './batches.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { sameListOr, useSelection } from './selection.ts'
import { useView } from './view.ts'

const MOST_FRAMED_POINTS = 50_000
const LARGE_BYTES = 4e6

/** A batch of one feature's objects, drawn. Its object i has the id `ids[i]`. */
export interface FeatureDisplay extends Display {
  key: string
  feature: string
  ids: string[]
}

const drawSame = (a: Drawn[] | undefined, b: Drawn[]): boolean =>
  a === b || (a?.length === b.length && a.every(({ id, shape }, at) => id === b[at].id && shape === b[at].shape))

const isLarge = ({ shape }: Drawn): boolean =>
  Object.values(shape).some((part) => ArrayBuffer.isView(part) && part.byteLength > LARGE_BYTES)

/** Enough points to frame displays by. Their boxes would leave too much room around a round shape. */
function outermostPoints(displays: Display[]): Vector[] {
  return displays.flatMap(({ origin, bounds, curves, skins }) => {
    const lists = [curves, ...skins.map(({ positions }) => positions)]
    const count = lists.reduce((sum, list) => sum + list.length / 3, 0)
    if (count === 0 || count > MOST_FRAMED_POINTS / displays.length) return cornersOf(bounds)
    return lists.flatMap((list) =>
      Array.from({ length: list.length / 3 }, (_, index) => add(origin, vectorAt(list, index))),
    )
  })
}

/** The drawable form of the objects that are visible or selected. The last one stays until the next is ready. */
export const useDisplays = defineStore('displays', () => {
  const project = useProject()
  const selection = useSelection()
  const notices = useNotices()
  /** By the key of the batch. The first batch of a feature has the feature's id. */
  const displays = shallowRef(new Map<string, FeatureDisplay>())
  const pending = shallowRef(new Set<string>())
  /** By the first shape drawn, so that undo and showing again ask for nothing. */
  const cache = new WeakMap<object, { objects: Drawn[]; display: Display }>()
  const work = new Map<string, { queue: Latest; objects?: Drawn[] }>()
  const wanted = computed(batchesToDraw)
  /** In the project's order. */
  const ordered = computed(() => wanted.value.flatMap(({ key }) => displays.value.get(key) ?? []))

  function deliver(key: string, display: FeatureDisplay | undefined, final: boolean): void {
    const next = new Map(displays.value)
    if (display) next.set(key, display)
    else next.delete(key)
    if (display) boxesOf(display)
    displays.value = next
    if (final) pending.value = new Set([...pending.value].filter((other) => other !== key))
  }

  function request({ key, feature, objects }: Batch): void {
    const job = work.get(key) ?? { queue: new Latest() }
    if (drawSame(job.objects, objects)) return
    job.objects = objects
    const labelled = (display?: Display): FeatureDisplay | undefined =>
      display && { ...display, key, feature, ids: objects.map(({ id }) => id) }
    const known = cache.get(objects[0].shape)
    if (drawSame(known?.objects, objects)) {
      job.queue.drop()
      work.set(key, { queue: new Latest(), objects })
      return deliver(key, labelled(known?.display), true)
    }
    work.set(key, job)
    pending.value = new Set(pending.value).add(key)
    job.queue.run(async (signal) => {
      let display: Display | undefined
      // Copying a large shape to the engine gets a task of its own, apart from the edit that made it.
      if (objects.some(isLarge)) await new Promise((resolve) => setTimeout(resolve))
      try {
        display = (await engine.ask('display', { objects }, { signal })).result
        cache.set(objects[0].shape, { objects, display })
      } catch (error) {
        if (error instanceof Cancelled) return
        notices.tell('error', `${project.feature(feature)?.name} cannot be drawn`, [(error as Error).message])
      }
      if (work.get(key) === job) deliver(key, labelled(display), job.objects === objects)
    })
  }

  watch(
    wanted,
    (batches) => {
      const keys = new Set(batches.map(({ key }) => key))
      for (const [key, job] of work) {
        if (keys.has(key)) continue
        job.queue.drop()
        work.delete(key)
        deliver(key, undefined, true)
      }
      batches.forEach(request)
    },
    { immediate: true },
  )

  const displaysOf = (features?: string[]): FeatureDisplay[] =>
    [...displays.value.values()].filter(({ feature }) => features?.includes(feature) ?? true)

  /** The display that holds an object. */
  const displayOf = (feature: string, id: string): FeatureDisplay | undefined =>
    displaysOf([feature]).find(({ ids }) => ids.includes(id))

  /** The box of these features, or of all. */
  function boundsOf(features?: string[]): Bounds | undefined {
    const boxes = displaysOf(features).map(({ bounds }) => bounds)
    return boxes.length > 0 ? unionOfBounds(boxes) : undefined
  }

  const indexed = new WeakMap<FeatureDisplay, { chosen?: Set<string>; indices: number[] }>()
  /** The indices of the selected objects, in each display that has any. A list keeps its identity while they stay. */
  const selected = computed(() => {
    const found = new Map<FeatureDisplay, number[]>()
    for (const display of displaysOf(selection.ids)) {
      const chosen = selection.chosen.get(display.feature)
      let known = indexed.get(display)
      if (!known || known.chosen !== chosen) {
        const all: number[] = []
        display.ids.forEach((id, index) => (!chosen || chosen.has(id)) && all.push(index))
        indexed.set(display, (known = { chosen, indices: sameListOr(known?.indices, all) }))
      }
      const { indices } = known
      if (indices.length > 0) found.set(display, indices)
    }
    return found
  })

  const selectionBounds = computed(() => {
    const boxes = [...selected.value].map(([display, indices]): Bounds => {
      if (indices.length === display.ids.length) return display.bounds
      const all = boxesOf(display)
      const corners = new Float64Array(6 * indices.length)
      for (let at = 0; at < corners.length; at++)
        corners[at] = all[6 * indices[Math.floor(at / 6)] + (at % 6)] + display.origin[at % 3]
      return boundsOfPoints(corners)
    })
    return boxes.length > 0 ? unionOfBounds(boxes) : undefined
  })

  /** Has the camera take in everything, or given the selection's features, the selection. */
  function frame(features?: string[]): void {
    const partial = features && selection.references.some(({ objects }) => objects)
    const bounds = partial ? selectionBounds.value : boundsOf(features)
    if (!bounds) return
    const points = partial ? cornersOf(bounds) : outermostPoints(displaysOf(features))
    useView().moveCamera((rig) => rig.frame(bounds, points))
  }

  const settled = computed(() => project.outdated.size === 0 && pending.value.size === 0)
  return { displays, ordered, pending, settled, selected, selectionBounds, displayOf, boundsOf, frame }
})
