import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import { boundsOfPoints, type Bounds } from '../../core/geometry/bounds.ts'
import type { GeometryObject } from '../../core/geometry/object.ts'
import { isCurve, type Shape } from '../../core/geometry/shapes.ts'
import { transformShape } from '../../core/geometry/transform.ts'
import { addScaled, dot, subtract } from '../../core/geometry/vector.ts'
import type { Defect } from '../../core/mesh/defects.ts'
import { sourceOf } from '../../core/project/identity.ts'
import { placementIn } from '../../core/project/placing.ts'
import { useQuery } from '../engine/use-query.ts'
import { formatNumber } from '../numbers.ts'
import type { Pixel } from '../viewport/camera-rig.ts'
import { frameFromOutside } from '../viewport/clear-view.ts'
import { hitSkin } from '../viewport/raycast.ts'
import { useDisplays } from './displays.ts'
import { useProject } from './project.ts'
import { useSection } from './section.ts'
import { sameListOr, useSelection } from './selection.ts'
import { useTools } from './tools.ts'
import { useView } from './view.ts'

/** Operations whose result stands for their input, so that the distance between the two is worth showing. */
const approximations = ['fit', 'refine', 'tessellate', 'simplify']

const shapesOf = (objects: GeometryObject[]): Shape[] => objects.map(({ shape }) => shape)

/** Measures of the selection. Each is computed only while something shows it. */
export const useInspection = defineStore('inspection', () => {
  const project = useProject()
  const selection = useSelection()
  const view = useView()
  const { settings } = view

  /** The two sides of a deviation: two selected features or objects, or an approximation and its source. */
  const sides = computed(() => {
    const { references, objects, feature } = selection
    if (references.length === 2) return references.map(project.objectsOf)
    if (objects.length === 2 && references[0].objects) return [[objects[0]], [objects[1]]]
    if (feature?.copyOf) return [objects, feature.copyOf.flatMap(project.objectsOf)]
    if (feature?.operation === 'align') return [objects, feature.inputs.flatMap(project.objectsOf).slice(1)]
    if (!feature || !approximations.includes(feature.operation))
      return objects.length === 2 ? objects.map((each) => [each]) : []
    const sources = feature.inputs.flatMap(project.objectsOf)
    const origins = new Set(objects.map(({ id }) => String(sourceOf(id))))
    const paired = sources.filter((source) => origins.has(String([source.feature, source.id])))
    // A fit that was placed by itself is measured against its source under the same placement.
    const [placement, ...others] = new Set(objects.map((object) => placementIn(project.present, object)))
    const brought = (source: GeometryObject): GeometryObject =>
      placement && others.length === 0 ? { ...source, shape: transformShape(source.shape, placement) } : source
    return [objects, (paired.length > 0 ? paired : sources).map(brought)]
  })
  const [shapes, against] = [0, 1].map((side) =>
    computed<Shape[]>((previous) => sameListOr(previous, shapesOf(sides.value[side] ?? []))),
  )
  const comparable = computed(() => shapes.value.length > 0 && against.value.length > 0)
  const inspecting = computed(() => view.tab === 'inspect' && selection.objects.length > 0)
  const combing = computed(() => settings.comb && selection.objects.some(({ shape }) => isCurve(shape)))

  const report = useQuery('inspect', () => (inspecting.value ? { objects: selection.objects } : undefined))
  const comb = useQuery('comb', () => (combing.value ? { shapes: shapesOf(selection.objects) } : undefined))
  const deviation = useQuery('deviation', () =>
    inspecting.value && comparable.value ? { shapes: shapes.value, against: against.value } : undefined,
  )
  const field = useQuery('field', () => {
    const name = settings.field
    if (name === 'none' || selection.objects.every(({ shape }) => isCurve(shape))) return undefined
    const paired = name === 'deviation' && comparable.value
    return { name, shapes: paired ? shapes.value : shapesOf(selection.objects), against: paired ? against.value : [] }
  })

  /** What a deviation map is measured from is not drawn, since it would hide all that lies inside it. */
  const covered = computed(() => new Set<Shape | undefined>(field.result?.comparison ? against.value : []))

  const defect = shallowRef<Pick<Defect, 'segments'>>()
  watch(
    () => selection.references,
    // A query that is not busy has the answer for the new selection already, and will not be asked again.
    () => [report, comb, deviation, field].forEach((query) => query.busy && (query.result = undefined)),
    { flush: 'post' },
  )
  watch(
    () => selection.objects,
    () => (defect.value = undefined),
  )

  function showDefect(chosen: Pick<Defect, 'segments'>): void {
    defect.value = defect.value === chosen ? undefined : chosen
    if (!defect.value) return
    const [low, high] = boundsOfPoints(chosen.segments)
    const extent = subtract(high, low)
    const box: Bounds = [addScaled(low, extent, -0.7), addScaled(high, extent, 0.7)]
    view.moveCamera((rig) => frameFromOutside(rig, box, [...useDisplays().selected.keys()], useSection().clipping))
  }

  /** The colour map's value under the pointer. */
  const reading = shallowRef<Pixel & { text: string }>()
  watch([() => field.result, () => view.moves], () => (reading.value = undefined))

  function probe(pixel?: Pixel): void {
    const map = field.result
    if (!map || !pixel || useTools().tool) return void (reading.value = undefined)
    const [nearest] = map.skins
      .flatMap((skin) => {
        const hit = hitSkin(view.rig.rayAt(pixel), skin, map.origin, useSection().clipping)
        return hit
          ? [
              {
                ...hit,
                value: dot(
                  hit.weights,
                  hit.vertices.map((vertex) => skin.values[vertex]),
                ),
              },
            ]
          : []
      })
      .sort((a, b) => a.distance - b.distance)
    reading.value = nearest && { ...pixel, text: formatNumber(nearest.value, 4) }
  }

  return {
    report,
    comb,
    deviation,
    field,
    comparable,
    covered,
    defect,
    reading,
    showDefect,
    probe,
  }
})
