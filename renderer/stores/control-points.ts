import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { mapPoints } from '../../core/geometry/affine.ts'
import { controlPointsOf } from '../../core/geometry/control-points.ts'
import type { Shape } from '../../core/geometry/shapes.ts'
import { vectorAt } from '../../core/geometry/vector.ts'
import { editableCopy, originOf } from '../../core/project/editable-copy.ts'
import { idAt } from '../../core/project/identity.ts'
import { placed } from '../../core/project/placement.ts'
import { reshape } from '../../core/project/reshape.ts'
import { useQuery } from '../engine/use-query.ts'
import { useNotices } from './notices.ts'
import type { PointSet } from './point-set.ts'
import { useProject } from './project.ts'
import { sameListOr, useSelection } from './selection.ts'

const MOST_POINTS = 100_000

/** The control points of the one selected curve or B-spline surface, while they are switched on. */
export const useControlPoints = defineStore('control-points', () => {
  const project = useProject()
  const selection = useSelection()
  const enabled = ref(false)
  const chosen = shallowRef<number[]>([])
  /** For each shape that an edit in place has made, the one that it began as. Both are before their placement. */
  const originals = new WeakMap<Shape, Shape>()
  /** The object that the last copy stands in for, to go back to if the copy is undone. */
  let copied: { copy: string; feature: string; id: string } | undefined

  /** Imported and copied shapes are read from the project, which an edit changes at once; results come later. */
  const target = computed(() => {
    const { feature, references, objects } = selection
    if (!enabled.value || !feature) return undefined
    const { data } = feature
    if (!data) return objects.length === 1 ? { feature, id: objects[0].id, shape: objects[0].shape } : undefined
    const ids = references[0].objects ?? (data.length === 1 ? [idAt(data, 0)] : [])
    const own = ids.length === 1 ? data.find((_, index) => idAt(data, index) === ids[0]) : undefined
    return own && { feature, id: ids[0], shape: placed(own, feature.attributes?.[ids[0]]?.placement).shape, own }
  })
  const shape = computed(() => target.value?.shape)
  const net = computed(() => {
    const found = shape.value && controlPointsOf(shape.value)
    return found && found.points.length <= 3 * MOST_POINTS ? found : undefined
  })

  watch(
    () => target.value && `${target.value.feature.id}/${target.value.id}/${net.value?.points.length}`,
    () => {
      const isUndone = copied && !target.value && !project.feature(copied.copy) && project.feature(copied.feature)
      if (copied && isUndone) selection.pick(copied.feature, copied.id)
      if (!copied || target.value?.feature.id !== copied.copy) [chosen.value, copied] = [[], undefined]
    },
  )

  function startMove(): ReturnType<PointSet['startMove']> {
    const [start, points, indices, { present, model }] = [target.value, net.value, chosen.value, project]
    if (!start || !points) return () => {}
    const computedObject = start.own ? undefined : selection.objects[0]
    const copy = computedObject && editableCopy(present, model, computedObject)
    const [feature, id] = copy ? [copy.feature, '1'] : [start.feature.id, start.id]
    return (map, gesture) => {
      const [images, moved] = [mapPoints(map, points.points), points.points.slice()]
      for (const index of indices) moved.set(vectorAt(images, index), 3 * index)
      const next = reshape(copy?.project ?? present, feature, id, points.shapeWith(moved))
      const made = next.features.find((each) => each.id === feature)?.data?.find((_, at, all) => idAt(all, at) === id)
      if (made && start.own) originals.set(made.shape, originals.get(start.own.shape) ?? start.own.shape)
      project.edit('Move control points', next, gesture)
      if (!copy || selection.feature?.id === feature) return
      copied = { copy: feature, feature: start.feature.id, id: start.id }
      selection.select([feature])
      useNotices().tell('info', 'You are editing a copy', [
        `“${start.feature.name}” is hidden, and what was built on it now follows the copy.`,
      ])
    }
  }

  const set = computed<PointSet | undefined>(
    () =>
      net.value && {
        points: net.value.points,
        chosen: chosen.value.filter((index) => 3 * index < (net.value?.points.length ?? 0)),
        choose: (indices) => (chosen.value = indices),
        startMove,
      },
  )

  /** What the shape is measured against: the source of a fit or of its copy, or an import as it was before its edits. */
  const source = computed(() => {
    if (!target.value || !net.value) return undefined
    const { feature, id, own } = target.value
    const objects = (
      feature.copyOf ?? (feature.operation === 'fit' ? originOf(project.present, { feature: feature.id, id }) : [])
    ).flatMap(project.objectsOf)
    if (objects.length > 0)
      return { name: objects.length === 1 ? objects[0].name : 'its sources', shapes: objects.map((each) => each.shape) }
    const original = own && originals.get(own.shape)
    if (!original) return undefined
    return {
      name: 'the original',
      shapes: [placed({ ...own, shape: original }, feature.attributes?.[id]?.placement).shape],
    }
  })
  const against = computed<Shape[]>((previous) => sameListOr(previous, source.value?.shapes ?? []))
  const deviation = useQuery('deviation', () =>
    shape.value && against.value.length > 0 ? { shapes: [shape.value], against: against.value } : undefined,
  )

  return { enabled, net, set, source, deviation }
})
