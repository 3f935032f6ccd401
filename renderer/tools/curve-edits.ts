/** The tools of the operations that edit curves. Each makes one feature, whose parameters hold the clicks. */
import { ref, shallowRef } from 'vue'
import { diagonalOf } from '../../core/geometry/bounds.ts'
import { isCurve, type CurveShape } from '../../core/geometry/shapes.ts'
import { distance, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import { placesText } from '../../core/operations/curve-tools/places.ts'
import type { Operation } from '../../core/operations/operation.ts'
import type { Values } from '../../core/operations/parameters.ts'
import { addFeature, setAttributes, updateFeatures } from '../../core/project/edits.ts'
import { sourceOf } from '../../core/project/identity.ts'
import { referencesTo, type ModelObject } from '../../core/project/model.ts'
import { nameFor } from '../../core/project/naming.ts'
import type { Project } from '../../core/project/project.ts'
import { roundStep } from '../numbers.ts'
import { engine } from '../services.ts'
import { useDisplays } from '../stores/displays.ts'
import { useModelling } from '../stores/modelling.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useView } from '../stores/view.ts'
import { draftOf, type Draft } from './draft.ts'
import { curvesNear } from './neighbours.ts'
import type { Place } from './snapping.ts'
import type { Tool } from './tool.ts'

type CurveObject = ModelObject & { shape: CurveShape }

/** The lengths that were used last, which the next use starts from. */
const lastLengths = new Map<string, number>()

function startingLength(name: string): number {
  const { selectionBounds, boundsOf } = useDisplays()
  const bounds = selectionBounds ?? boundsOf()
  const size = (bounds && diagonalOf(bounds)) || 50
  const last = lastLengths.get(name)
  return last !== undefined && last < size && (last === 0 || last > 1e-4 * size) ? last : roundStep(size / 60)
}

function curveAt({ on }: Place): CurveObject {
  if (!on || !isCurve(on.shape)) throw new Error('That is no curve. Click on one.')
  return on as CurveObject
}

/** The project with a feature that reads objects in this order, and hides some of them. */
function withFeature(
  base: Project,
  id: string,
  parameters: Values,
  groups: ModelObject[][],
  hidden: ModelObject[],
): Project {
  const { model } = useProject()
  const inputs = groups.flatMap((objects) => referencesTo(model, objects))
  const name = nameFor(base, model, { operation: id, inputs: referencesTo(model, groups[0]) })
  return addFeature(setAttributes(base, referencesTo(model, hidden), { visible: false }), {
    name,
    operation: id,
    parameters,
    inputs,
  })
}

const lastId = ({ features }: Project): string => features[features.length - 1].id

/** Tries the operation first, so that a click that fails is explained and changes nothing. Gives the feature's id. */
async function tryEdit(
  draft: Draft,
  id: string,
  parameters: Values,
  [targets, ...others]: ModelObject[][],
  isLive: () => boolean,
): Promise<string | undefined> {
  const objects = [targets, ...others].flat().map(({ name, shape }) => ({ name, shape }))
  await engine.ask('run', { operation: id, parameters, objects })
  if (!isLive()) return undefined
  const next = withFeature(draft.base, id, parameters, [targets, ...others], targets)
  draft.show(next)
  return lastId(next)
}

/** Offsets the selected curves, or one that is clicked, to the side that is clicked. */
export function offsetTool(done: () => void): Tool {
  const selection = useSelection()
  const draft = draftOf('Offset')
  const length = ref(startingLength('offset') || 1)
  const made = shallowRef<Project>()
  let toward: Vector | undefined
  let isLight = true

  function show(): void {
    if (!made.value) return
    const normal = [0, 0, 0].with(useView().settings.planeAxis, 1)
    const parameters = { distance: length.value, ...(toward && { toward }), ...(normal[2] === 0 && { normal }) }
    draft.show(updateFeatures(made.value, [lastId(made.value)], { parameters }))
  }

  function begin(curves: ModelObject[]): void {
    isLight = curves.length === 1
    made.value = withFeature(draft.base, 'offset', {}, [curves], [])
    show()
    selection.select([lastId(made.value)])
    useView().tab = 'properties'
  }

  function hover(place?: Place): void {
    if (!isLight) return
    toward = place?.point
    show()
  }

  const selected = selection.objects.filter(({ shape }) => isCurve(shape))
  if (selected.length > 0) begin(selected)
  return {
    label: 'Offset',
    prompt: () => (made.value ? 'Click on the side to go to, or type the distance.' : 'Click the curve to offset.'),
    lands: () => (made.value ? undefined : 'objects'),
    points: () => [],
    isFree: () => true,
    ownFeature: () => made.value && lastId(made.value),
    hover,
    take(place) {
      if (!made.value) return begin([curveAt(place)])
      toward = place.point
      show()
      done()
    },
    takeNumber(value) {
      if (value === 0) throw new Error('The distance must not be 0.')
      lastLengths.set('offset', Math.abs((length.value = value)))
      show()
      return true
    },
    cancel: draft.cancel,
    isOvertaken: () => draft.isOvertaken() || (!!made.value && selection.feature?.id !== lastId(made.value)),
  }
}

/** Trims or extends click by click. What is selected cuts or bounds; with no selection, every curve that shows does. */
export function cuttingTool({ id, label }: Operation): Tool {
  const [project, selection] = [useProject(), useSelection()]
  const draft = draftOf(label)
  const chosen = selection.objects
  const picks = shallowRef<{ object: CurveObject; point: Vector }[]>([])
  const length = ref(0)
  const others = new Set(chosen.map(({ feature, id: own }) => `${feature}/${own}`))
  let [feature, isLive]: [string | undefined, boolean] = [undefined, true]
  const find = (owner: string, own: string): ModelObject | undefined => project.model.get(owner)?.byId.get(own)
  const keyOf = (object: ModelObject): string => `${object.feature}/${object.id}`
  const byKey = (key: string): ModelObject[] =>
    [find(key.slice(0, key.indexOf('/')), key.slice(key.indexOf('/') + 1)) ?? []].flat()

  async function apply(next: typeof picks.value): Promise<void> {
    const keys = new Set(next.map(({ object }) => keyOf(object)))
    const cutters = length.value > 0 ? [] : [...others].filter((key) => !keys.has(key))
    const parameters = {
      at: placesText(next.map(({ point }) => point)),
      changedOnly: true,
      ...(length.value > 0 && { length: length.value }),
    }
    if (next.length === 0) draft.cancel()
    else
      feature = await tryEdit(draft, id, parameters, [[...keys].flatMap(byKey), cutters.flatMap(byKey)], () => isLive)
    picks.value = next
  }

  const end = (): void => void (isLive = false)
  return {
    label,
    prompt: () =>
      id === 'trim'
        ? 'Click the pieces to remove. Enter finishes.'
        : `Click by the ends to extend${length.value > 0 ? '' : ' to what they meet'}. Enter finishes.`,
    lands: () => 'objects',
    points: () => picks.value.map(({ point }) => point),
    options:
      id === 'trim'
        ? []
        : [{ label: 'By', value: () => length.value, set: (value) => (length.value = Math.max(0, value)) }],
    async take(place) {
      const clicked = curveAt(place)
      const source = clicked.feature === feature ? sourceOf(clicked.id) : undefined
      const object = ((source && find(...source)) || clicked) as CurveObject
      if (chosen.length === 0)
        for (const near of curvesNear(clicked, id === 'extend')) if (near.feature !== feature) others.add(keyOf(near))
      const { point } = (await engine.ask('anchorOn', { shape: object.shape, point: place.point })).result
      await apply([...picks.value, { object, point }])
    },
    back: () => void apply(picks.value.slice(0, -1)).catch(() => undefined),
    finish() {
      end()
      if (feature && picks.value.length > 0) selection.select([feature])
    },
    cancel() {
      end()
      draft.cancel()
    },
    isOvertaken: draft.isOvertaken,
  }
}

/** Rounds the corner between two clicked curves, or between two clicked sides of one. */
export function filletTool(operation: Operation, done: () => void): Tool | undefined {
  const selection = useSelection()
  const radius = ref(startingLength('fillet'))
  if (selection.objects.some(({ shape }) => isCurve(shape)))
    return void useModelling().apply(operation, { radius: radius.value })
  const draft = draftOf('Fillet')
  const first = shallowRef<{ object: CurveObject; point: Vector }>()
  let isLive = true

  async function cornerBetween({ shape }: CurveObject, points: Vector[]): Promise<Vector> {
    const snaps = (await engine.ask('snaps', { shapes: [shape] })).result
    const ends = [...snaps.kinds.keys()].filter((at) => snaps.kinds[at] === 0).map((at) => vectorAt(snaps.points, at))
    const detour = (end: Vector): number => distance(end, points[0]) + distance(end, points[1])
    return ends.reduce((best, end) => (detour(end) < detour(best) ? end : best), ends[0] ?? points[0])
  }

  function setRadius(value: number): boolean {
    if (value < 0) throw new Error('The radius must be 0 or more.')
    lastLengths.set('fillet', (radius.value = value))
    return true
  }

  const end = (): void => void (isLive = false)
  return {
    label: 'Fillet',
    prompt: () => `Click the ${first.value ? 'second' : 'first'} curve or side, on the part to keep.`,
    lands: () => 'objects',
    points: () => (first.value ? [first.value.point] : []),
    options: [{ label: 'Fillet radius', value: () => radius.value, set: setRadius }],
    takeNumber: setRadius,
    async take(place) {
      const object = curveAt(place)
      if (!first.value) return void (first.value = { object, point: place.point })
      const points = [first.value.point, place.point]
      const isOne = first.value.object === object
      const at = placesText(isOne ? [await cornerBetween(object, points)] : points)
      const parameters = { radius: radius.value, where: isOne ? 'corners' : 'between', at }
      const feature = await tryEdit(
        draft,
        'fillet',
        parameters,
        [isOne ? [object] : [first.value.object, object]],
        () => isLive,
      )
      if (!feature) return
      selection.select([feature])
      done()
    },
    back: () => (first.value = undefined),
    finish: end,
    cancel: end,
  }
}

/** Runs an operation on the selection, after asking for one if there is none. */
export function selectingTool(operation: Operation, done: () => void): Tool | undefined {
  const selection = useSelection()
  function apply(): void {
    const axis = useView().settings.planeAxis
    const normal = [0, 0, 0].with(axis, 1)
    const isFlat = selection.objects.every(({ shape }) => isCurve(shape))
    const facing: Values = isFlat ? { normal } : { direction: normal.with(axis, axis === 1 ? 1 : -1) }
    useModelling().apply(operation, operation.id === 'project' && axis !== 2 ? facing : {})
  }
  if (selection.objects.some(({ shape }) => isCurve(shape))) return void apply()
  return {
    label: operation.label,
    prompt: () => `Click ${operation.inputs?.prompt}, then press Enter.`,
    lands: () => 'objects',
    points: () => [],
    take: ({ on }) => on && selection.pick(on.feature, on.id, true),
    confirm() {
      done()
      apply()
    },
  }
}
