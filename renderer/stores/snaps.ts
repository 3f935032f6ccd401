import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import type { Snaps } from '../../core/engine/view/snap-kinds.ts'
import type { CurveShape } from '../../core/geometry/shapes.ts'
import type { ModelObject } from '../../core/project/model.ts'
import { Latest } from '../engine/latest.ts'
import { engine } from '../services.ts'
import { curvesWithin } from '../tools/neighbours.ts'
import type { Pixel } from '../viewport/camera-rig.ts'
import { useView } from './view.ts'

/** Past this many curves in view, only those about the pointer are asked for. */
const MOST_CURVES = 300
const CELL_PIXELS = 48

/** The centres, middles and crossings of the curves in view. The engine finds them when they are first wanted. */
export const useSnaps = defineStore('snaps', () => {
  const found = shallowRef<Snaps & { objects: ModelObject[] }>()
  const busy = ref(false)
  const queue = new Latest()
  let asked: ModelObject[] = []

  function curvesAbout({ x, y }: Pixel, ignore: string[]): ModelObject[] {
    const { width, height } = useView().rig
    const within = (from: Pixel, to: Pixel): ModelObject[] =>
      curvesWithin(from, to).filter(({ feature }) => !ignore.includes(feature))
    const [left, top] = [x, y].map((value) => CELL_PIXELS * (Math.floor(value / CELL_PIXELS) - 1))
    const near = within({ x: left, y: top }, { x: left + 3 * CELL_PIXELS, y: top + 3 * CELL_PIXELS })
    if (near.length > MOST_CURVES / 10) return near.length > 5 * MOST_CURVES ? [] : near
    const all = within({ x: 0, y: 0 }, { x: width, y: height })
    return all.length > MOST_CURVES ? near : all
  }

  /** The snaps that are known, of which some may be out of date until `found` changes. */
  function near(pixel: Pixel, ignore: string[]): typeof found.value {
    const objects = curvesAbout(pixel, ignore)
    const known = new Set(asked.map(({ shape }) => shape))
    if (objects.some(({ shape }) => !known.has(shape)) || objects.length !== asked.length) {
      asked = objects
      busy.value = true
      queue.run(async (signal) => {
        const shapes = objects.map(({ shape }) => shape as CurveShape)
        const answer = await engine.ask('snaps', { shapes }, { signal }).catch(() => undefined)
        if (answer) found.value = { ...answer.result, objects }
        busy.value = asked !== objects
      })
    }
    const current = new Set(objects.map(({ shape }) => shape))
    return found.value?.objects.every(({ shape }) => current.has(shape)) || !busy.value ? found.value : undefined
  }

  return { found, busy, near }
})
