import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { Display } from '../../core/engine/view/display.ts'
import { boundsOfPoints, unionOfBounds, type Bounds } from '../../core/geometry/bounds.ts'
import type { GeometryObject } from '../../core/geometry/object.ts'
import { add, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import { isShown, referencesTo, type ModelObject } from '../../core/project/model.ts'
import { Cancelled } from '../engine/client.ts'
import { Latest } from '../engine/latest.ts'
import { engine } from '../services.ts'
import { cornersOf } from '../viewport/camera-rig.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useView } from './view.ts'

const MOST_FRAMED_POINTS = 50_000

/** The objects of one feature that are drawn. Its object i has the id `ids[i]`. */
export interface FeatureDisplay extends Display {
  ids: string[]
}

type Drawn = GeometryObject & { id: string }

const drawSame = (a: Drawn[] | undefined, b: Drawn[]): boolean =>
  a?.length === b.length && a.every(({ id, shape }, at) => id === b[at].id && shape === b[at].shape)

/** Enough of a display's points to frame it by. Its box would leave too much room around a round shape. */
function outermostPoints({ origin, bounds, curves, skins }: Display): Vector[] {
  const lists = [curves, ...skins.map(({ positions }) => positions)]
  const count = lists.reduce((sum, list) => sum + list.length / 3, 0)
  if (count > MOST_FRAMED_POINTS) return cornersOf(bounds)
  return lists.flatMap((list) =>
    Array.from({ length: list.length / 3 }, (_, index) => add(origin, vectorAt(list, index))),
  )
}

/** The drawable form of the objects that are visible or selected, by feature. The last one stays until the next is ready. */
export const useDisplays = defineStore('displays', () => {
  const project = useProject()
  const selection = useSelection()
  const notices = useNotices()
  const displays = shallowRef(new Map<string, FeatureDisplay>())
  const pending = shallowRef(new Set<string>())
  /** By the first shape drawn, so that undo and showing again ask for nothing. */
  const cache = new WeakMap<object, { objects: Drawn[]; display: FeatureDisplay }>()
  const work = new Map<string, { queue: Latest; objects?: Drawn[] }>()

  const wanted = computed(() =>
    project.features.flatMap(({ id, visible, name }) => {
      const preview = project.activities[id]?.preview
      const objects: Drawn[] =
        preview && (visible || selection.has(id))
          ? [{ id: '', name, shape: preview }]
          : project
              .objectsOf({ feature: id })
              .filter((each) => isShown(project.present, each) || selection.has(id, each.id))
      return objects.length > 0 ? [{ id, name, objects }] : []
    }),
  )

  function deliver(id: string, display: FeatureDisplay | undefined, final: boolean): void {
    const next = new Map(displays.value)
    if (display) next.set(id, display)
    else next.delete(id)
    displays.value = next
    if (final) pending.value = new Set([...pending.value].filter((other) => other !== id))
  }

  function request(id: string, name: string, objects: Drawn[]): void {
    const job = work.get(id) ?? { queue: new Latest() }
    if (drawSame(job.objects, objects)) return
    job.objects = objects
    const known = cache.get(objects[0].shape)
    if (drawSame(known?.objects, objects)) {
      job.queue.drop()
      work.set(id, { queue: new Latest(), objects })
      return deliver(id, known?.display, true)
    }
    work.set(id, job)
    pending.value = new Set(pending.value).add(id)
    job.queue.run(async (signal) => {
      let display: FeatureDisplay | undefined
      try {
        const { result } = await engine.ask('display', { objects }, { signal })
        display = { ...result, ids: objects.map((object) => object.id) }
        cache.set(objects[0].shape, { objects, display })
      } catch (error) {
        if (error instanceof Cancelled) return
        notices.tell('error', `${name} cannot be drawn`, [(error as Error).message])
      }
      if (work.get(id) === job) deliver(id, display, job.objects === objects)
    })
  }

  watch(
    wanted,
    (entries) => {
      for (const [id, job] of work) {
        if (entries.some((entry) => entry.id === id)) continue
        job.queue.drop()
        work.delete(id)
        deliver(id, undefined, true)
      }
      for (const { id, name, objects } of entries) request(id, name, objects)
    },
    { immediate: true },
  )

  function boundsOf(ids: string[] = [...displays.value.keys()]): Bounds | undefined {
    const boxes = ids.flatMap((id) => (displays.value.has(id) ? [(displays.value.get(id) as Display).bounds] : []))
    return boxes.length > 0 ? unionOfBounds(boxes) : undefined
  }

  /** The box of these objects as they are drawn. */
  function boundsOfObjects(objects: ModelObject[]): Bounds | undefined {
    const boxes = referencesTo(project.model, objects).flatMap(({ feature, objects: ids }): Bounds[] => {
      const display = displays.value.get(feature)
      if (!display || !ids) return display ? [display.bounds] : []
      const { curves, curveStarts, skins, origin } = display
      const chosen = new Set(ids)
      const lists = [
        ...display.ids.flatMap((id, at) =>
          chosen.has(id) ? [curves.subarray(6 * curveStarts[at], 6 * curveStarts[at + 1])] : [],
        ),
        ...skins.filter(({ object }) => chosen.has(display.ids[object])).map(({ positions }) => positions),
      ]
      return lists
        .filter((list) => list.length > 0)
        .map((list) => boundsOfPoints(list).map((corner) => add(origin, corner)) as Bounds)
    })
    return boxes.length > 0 ? unionOfBounds(boxes) : undefined
  }

  /** Has the camera take in these features, or all. */
  function frame(ids: string[] = [...displays.value.keys()]): void {
    const bounds = boundsOf(ids)
    const points = ids.flatMap((id) =>
      displays.value.has(id) ? outermostPoints(displays.value.get(id) as Display) : [],
    )
    if (bounds) useView().moveCamera((rig) => rig.frame(bounds, points))
  }

  const settled = computed(() => project.outdated.size === 0 && pending.value.size === 0)
  return { displays, pending, settled, boundsOf, boundsOfObjects, frame }
})
