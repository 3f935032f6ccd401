import { defineStore } from 'pinia'
import { Plane, Vector3 } from 'three'
import { computed, markRaw } from 'vue'
import { centreOf } from '../../core/geometry/bounds.ts'
import { isCurve } from '../../core/geometry/shapes.ts'
import { dot, normalize, scale, type Vector } from '../../core/geometry/vector.ts'
import { operationNamed } from '../../core/operations/table.ts'
import { roundTo } from '../numbers.ts'
import { useDisplays } from './displays.ts'
import { useModelling } from './modelling.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'
import { useView } from './view.ts'

/** The section plane, which clips the view and can be turned into curves. */
export const useSection = defineStore('section', () => {
  const { settings } = useView()
  const displays = useDisplays()
  const project = useProject()
  const selection = useSelection()
  const normal = computed(() => normalize(settings.sectionNormal))
  /** What lies on the normal's side is hidden. */
  const clipping = computed(() =>
    settings.section ? markRaw(new Plane(new Vector3(...normal.value).negate(), settings.sectionOffset)) : undefined,
  )

  /** The offsets between which the plane meets the scene. */
  const span = computed<[number, number]>(() => {
    const bounds = displays.boundsOf()
    if (!bounds) return [-1, 1]
    const extreme = (side: number): number =>
      normal.value.reduce((sum, part, axis) => sum + part * bounds[part * side > 0 ? 1 : 0][axis], 0)
    return [extreme(-1), extreme(1)]
  })
  const resolution = computed(() => (span.value[1] - span.value[0]) / 500 || 1e-3)

  function turnTo(direction: Vector): void {
    settings.sectionNormal = direction
    const bounds = displays.boundsOf()
    settings.sectionOffset = bounds ? roundTo(dot(centreOf(bounds), normal.value), resolution.value) : 0
  }

  function flip(): void {
    settings.sectionNormal = scale(settings.sectionNormal, -1).map((value) => value + 0) as Vector
    settings.sectionOffset = 0 - settings.sectionOffset
  }

  function toggle(): void {
    settings.section = !settings.section
    if (settings.section) turnTo(settings.sectionNormal)
  }

  /** Cuts the selected surfaces and meshes, or else all that are visible. */
  function makeCurves(): void {
    if (selection.objects.every(({ shape }) => isCurve(shape))) {
      selection.selectObjects(project.shown.filter(({ shape }) => !isCurve(shape)))
    }
    const origin = scale(normal.value, settings.sectionOffset).map((value) => value + 0)
    useModelling().apply(operationNamed('section'), { origin, normal: [...settings.sectionNormal] })
  }

  return { normal, clipping, span, resolution, turnTo, flip, toggle, makeCurves }
})
