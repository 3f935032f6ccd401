import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { GeometryObject } from '../../core/geometry/object.ts'
import { isCurve, isSurface, kindOf } from '../../core/geometry/shapes.ts'
import { curvingChoices } from '../../core/operations/curve-mesh.ts'
import { curveMethods, surfaceMethods } from '../../core/operations/fit/methods.ts'
import type { Values } from '../../core/operations/parameters.ts'
import type { Study } from '../../core/operations/study/study.ts'
import { operationNamed } from '../../core/operations/table.ts'
import { engine } from '../services.ts'
import { useModelling } from './modelling.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'
import { useSelection } from './selection.ts'

type Axis = 'degree' | 'segments'
type Method = { name: string; label: string; options: string[] }

const methodsOf: Record<Study['kind'], Method[]> = {
  curve: curveMethods,
  surface: surfaceMethods,
  'curved-mesh': curvingChoices.map(({ value, label }) => ({ name: value, label, options: ['degree'] })),
}

const presets = {
  'curve degree': { methods: ['spline', 'classical', 'equal-tangents', 'l2'], from: 2, to: 14 },
  'curve segments': { methods: ['spline', 'hermite', 'area', 'area-optimal'], from: 4, to: 64 },
  'surface degree': { methods: ['spline', 'classical', 'equal-tangents', 'l2'], from: 2, to: 6 },
  'curved-mesh degree': { methods: ['classical', 'l2'], from: 2, to: 5 },
}

/** Several methods on one source, by degree or by number of segments. */
export const useComparison = defineStore('comparison', () => {
  const project = useProject()
  const selection = useSelection()

  /** The mesh and the part of a selected curving. */
  const curving = computed(() =>
    selection.feature?.operation === 'curve-mesh' ? selection.feature.inputs.flatMap(project.objectsOf) : undefined,
  )

  /** The selected object; or where a fit is selected, its source, so that trying points in turn edits that one fit. */
  const source = computed<GeometryObject | undefined>(() => {
    const { feature } = selection
    if (curving.value) return curving.value.find(({ shape }) => shape.type === 'curved-mesh')
    const objects = feature?.operation === 'fit' ? feature.inputs.flatMap(project.objectsOf) : selection.objects
    return objects.length === 1 && (isCurve(objects[0].shape) || isSurface(objects[0].shape)) ? objects[0] : undefined
  })
  const kind = ref<Study['kind']>('curve')
  const curveAxis = ref<Axis>('degree')
  const axis = computed(() => (kind.value === 'curve' ? curveAxis.value : 'degree'))
  const offered = computed(() => methodsOf[kind.value].filter(({ options }) => options.includes(axis.value)))
  const choice = ref(structuredClone(presets['curve degree']))
  const last = shallowRef<{ source: GeometryObject; axis: Axis; study: Study }>()
  const running = ref(false)
  const outcome = computed(() => (last.value?.source === source.value ? last.value : undefined))

  watch(source, (object) => object && (kind.value = kindOf(object.shape) as Study['kind']), {
    immediate: true,
  })
  watch(
    [kind, axis],
    () => (choice.value = structuredClone(presets[`${kind.value} ${axis.value}` as keyof typeof presets])),
    {
      immediate: true,
    },
  )

  /** Degrees go up by one, and segments double. */
  const steps = computed(() => {
    const { from, to } = choice.value
    const values: number[] = []
    if (!Number.isInteger(from) || from < 1) return values
    for (let step = from; step <= to && values.length < 100; step = axis.value === 'degree' ? step + 1 : 2 * step)
      values.push(step)
    return values
  })

  async function run(): Promise<void> {
    const [object, along] = [source.value, axis.value]
    if (!object) return
    const part = curving.value?.filter((each) => each !== object).map(({ shape }) => shape)
    const options = {
      methods: [...choice.value.methods],
      part,
      [along === 'degree' ? 'degrees' : 'segments']: steps.value,
    }
    running.value = true
    const answer = await useNotices().attempt('Comparing methods', 'The comparison failed', (watcher) =>
      engine.ask('study', { source: object.shape, options }, watcher),
    )
    running.value = false
    if (answer) last.value = { source: object, axis: along, study: answer.result }
  }

  /** Makes the fit that a point of the plot stands for. */
  function apply(method: string, step: number): void {
    if (curving.value) {
      const parameters = { ...selection.feature?.parameters, method, degree: step }
      return project.update('Change curving', selection.ids, { parameters })
    }
    const whole = kind.value === 'surface' ? { patches: '1x1' } : { segments: 1 }
    const parameters: Values =
      outcome.value?.axis === 'degree' ? { method, degree: step, ...whole } : { method, segments: step }
    if (selection.feature?.operation === 'fit') project.update('Change fit', selection.ids, { parameters })
    else useModelling().apply(operationNamed('fit'), parameters, 'compare')
  }

  const labelOf = (method: string): string => methodsOf[kind.value].find(({ name }) => name === method)?.label ?? method

  return { labelOf, source, kind, curveAxis, axis, offered, choice, steps, outcome, running, run, apply }
})
