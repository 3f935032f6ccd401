import { defineStore } from 'pinia'
import { computed } from 'vue'
import { extensionOf } from '../../core/formats/catalogue.ts'
import { boundsOfPoints } from '../../core/geometry/bounds.ts'
import type { Vector } from '../../core/geometry/vector.ts'
import type { Backdrop } from '../../core/project/annotations.ts'
import type { Gesture } from '../../core/project/history.ts'
import type { OpenedFile } from '../host/host.ts'
import { axesOfPlane } from '../tools/typed-point.ts'
import { useProject } from './project.ts'
import { useView } from './view.ts'

const MOST_MEGABYTES = 32
const types: Record<string, string | undefined> = { png: 'png', jpg: 'jpeg', jpeg: 'jpeg', webp: 'webp' }

export const pictureFilter = { name: 'Pictures', extensions: Object.keys(types) }

/** Anticlockwise from the lower left. */
export function cornersOfBackdrop({ origin, size, axis }: Backdrop): Vector[] {
  const [across, up] = axesOfPlane(axis)
  return [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map(([x, y]) => origin.with(across, origin[across] + x * size[0]).with(up, origin[up] + y * size[1]) as Vector)
}

async function decoded({ name, bytes }: OpenedFile): Promise<HTMLImageElement> {
  const type = types[extensionOf(name)]
  if (!type) throw new Error(`${name} is no PNG, JPEG or WebP picture. Convert it to one.`)
  if (bytes.length > MOST_MEGABYTES * 2 ** 20)
    throw new Error(`${name} is over the limit of ${MOST_MEGABYTES} MB. Use a smaller picture.`)
  const reader = new FileReader()
  reader.readAsDataURL(new Blob([bytes as BlobPart], { type: `image/${type}` }))
  await new Promise((loaded) => (reader.onloadend = loaded))
  const image = Object.assign(new Image(), { src: reader.result })
  await image.decode().catch((cause: unknown) => {
    throw new Error(`${name} is damaged, or is no picture. Save it again from the program that made it.`, { cause })
  })
  return image
}

/** Pictures to trace: one on each construction plane, kept in the project. */
export const useBackdrops = defineStore('backdrops', () => {
  const project = useProject()
  const view = useView()
  const all = computed(() => project.present.backdrops ?? [])
  /** The one on the construction plane, or else the only one. */
  const current = computed(
    () =>
      all.value.find(({ axis }) => axis === view.settings.planeAxis) ??
      (all.value.length === 1 ? all.value[0] : undefined),
  )

  /** Replaces the picture on a plane, or removes it. */
  function put(label: string, axis: number, next?: Backdrop, gesture?: Gesture): void {
    const backdrops = [...all.value.filter((each) => each.axis !== axis), ...(next ? [next] : [])]
    project.edit(label, { ...project.present, backdrops }, gesture)
  }

  function frame(backdrop: Backdrop): void {
    view.moveCamera((rig) => rig.frame(boundsOfPoints(cornersOfBackdrop(backdrop).flat())))
  }

  /** Turns to face the construction plane, and lays the picture on it to fill most of the view. */
  async function add(file: OpenedFile): Promise<void> {
    const { src, naturalWidth, naturalHeight } = await decoded(file)
    const axis = view.settings.planeAxis
    const { pixelSize, width, height, target } = view.rig
    const scale = 0.8 * pixelSize * Math.min(width / naturalWidth, height / naturalHeight)
    const size: [number, number] = [scale * naturalWidth, scale * naturalHeight]
    const origin: Vector = [0, 0, 0]
    axesOfPlane(axis).forEach((along, at) => (origin[along] = target[along] - size[at] / 2))
    if (view.rig.alongAxis !== axis)
      view.lookFrom(origin.map((_, at) => (at !== axis ? 0 : axis === 1 ? -1 : 1)) as Vector)
    put('Add picture', axis, { name: file.name, image: src, axis, origin, size, opacity: 0.6 })
  }

  return { all, current, put, add, frame }
})
