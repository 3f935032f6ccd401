import { identity, mapPoints, type Affine } from '../../core/geometry/affine.ts'
import { centreOf } from '../../core/geometry/bounds.ts'
import { movePoint, setTangent } from '../../core/geometry/edit-samples.ts'
import { translation } from '../../core/geometry/transform.ts'
import { add, addScaled, norm, scale, subtract, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import { operationNamed } from '../../core/operations/table.ts'
import type { Gesture } from '../../core/project/history.ts'
import { inverseOf } from '../../core/project/placement.ts'
import { placementIn } from '../../core/project/placing.ts'
import { useControlPoints } from '../stores/control-points.ts'
import { useDisplays } from '../stores/displays.ts'
import { usePointEditing } from '../stores/point-editing.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useView } from '../stores/view.ts'

const TANGENT_PIXELS = 84

/** A place in the viewport that can be dragged. */
export interface Grip {
  key: string
  label: string
  point: Vector
  /** A tangent handle hangs from this point. It has no axis arrows, and does not snap. */
  anchor?: Vector
  /** It stands where the gumball has arrows, and so has none. */
  plain?: boolean
  /** It is an offset, so it moves by whole grid steps and does not land on the grid. */
  relative?: boolean
  moveTo(point: Vector, gesture: Gesture): void
}

function pointGrips(): Grip[] {
  const editing = usePointEditing()
  const { active: index, samples, handles } = editing
  if (index === undefined || !samples) return []
  const point = vectorAt(samples.points, index)
  const grips: Grip[] = [
    {
      key: 'point',
      label: `Point ${index + 1}`,
      point,
      moveTo: (to, gesture) => editing.change('Move point', (before) => movePoint(before, index, to), gesture),
    },
  ]
  if (handles?.points.length !== samples.points.length || editing.corners.includes(index)) return grips
  const reach = TANGENT_PIXELS * useView().rig.pixelSize
  const tangentGrip = (side: number): Grip => ({
    key: `tangent${side}`,
    label: 'Tangent',
    point: addScaled(point, vectorAt(handles.tangents, index), side * reach),
    anchor: point,
    moveTo(to, gesture) {
      const direction = scale(subtract(to, point), side)
      if (norm(direction) > 0) editing.change('Turn tangent', (before) => setTangent(before, index, direction), gesture)
    },
  })
  return [tangentGrip(1), tangentGrip(-1), ...grips]
}

/** One grip for each position among a feature's parameters; an offset's stands on the result. */
function parameterGrips(): Grip[] {
  const project = useProject()
  const { feature } = useSelection()
  const bounds = feature && useDisplays().boundsOf([feature.id])
  if (!feature || !bounds) return []
  const [first] = useSelection().objects
  const placement = (first && placementIn(project.present, first)) ?? identity
  return Object.entries(operationNamed(feature.operation).parameters).flatMap(([name, parameter]): Grip[] => {
    const value = (feature.parameters[name] ?? parameter.default) as Vector | undefined
    if (parameter.type !== 'vector' || parameter.unit !== 'length' || !value) return []
    const relative = name === 'offset' || name === 'direction'
    const image = (map: Readonly<Affine>, at: Vector): Vector => vectorAt(mapPoints(map, Float64Array.from(at)), 0)
    const own = (at: Vector): Vector => image(inverseOf(placement), at)
    const point = relative ? centreOf(bounds) : image(placement, value)
    const moveTo = (to: Vector, gesture: Gesture): void => {
      const moved = relative
        ? add(value, subtract(own(to), own(point))).map((each) => Number(each.toPrecision(10)))
        : own(to)
      const parameters = { ...feature.parameters, [name]: moved }
      project.update(`Change ${parameter.label.toLowerCase()}`, [feature.id], { parameters }, gesture)
    }
    return [{ key: name, label: parameter.label, point, relative, plain: true, moveTo }]
  })
}

/** The grip of a control point, which takes the other chosen points along. */
export function controlGrip(index: number): Grip | undefined {
  const { set } = useControlPoints()
  if (!set) return undefined
  const point = vectorAt(set.points, index)
  let move: ReturnType<typeof set.startMove> | undefined
  return {
    key: 'control',
    label: `Control point ${index + 1}`,
    point,
    moveTo: (to, gesture) => (move ??= set.startMove())(translation(subtract(to, point)), gesture),
  }
}

export function currentGrips(): Grip[] {
  const chosen = useControlPoints().set?.chosen
  if (chosen) return chosen.length === 1 ? [controlGrip(chosen[0]) ?? []].flat() : []
  return [...pointGrips(), ...parameterGrips()]
}
