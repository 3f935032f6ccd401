/** Which of the curves that show lie near something, judged by their boxes. */
import { isCurve } from '../../core/geometry/shapes.ts'
import { add, vectorAt, type Vector } from '../../core/geometry/vector.ts'
import type { ModelObject } from '../../core/project/model.ts'
import { useDisplays, type FeatureDisplay } from '../stores/displays.ts'
import { useProject } from '../stores/project.ts'
import { useView } from '../stores/view.ts'
import { frustumOf, objectsNear } from '../viewport/frustum.ts'
import type { Pixel } from '../viewport/camera-rig.ts'
import { boxesOf } from '../viewport/extents.ts'

function curvesOf(choose: (display: FeatureDisplay) => number[]): ModelObject[] {
  const { model } = useProject()
  return useDisplays().ordered.flatMap((display) => {
    const byId = model.get(display.feature)?.byId
    return choose(display)
      .flatMap((index) => byId?.get(display.ids[index]) ?? [])
      .filter(({ shape }) => isCurve(shape))
  })
}

/** Those that may show within a rectangle of the view. */
export function curvesWithin(from: Pixel, to: Pixel): ModelObject[] {
  const { rig } = useView()
  return curvesOf((display) => objectsNear(frustumOf(rig, from, to, display.origin), display))
}

/** Those that may meet a curve; or, if it is to be extended, all that are in view. */
export function curvesNear({ feature, id }: ModelObject, isExtended: boolean): ModelObject[] {
  const { rig } = useView()
  const own = useDisplays().displayOf(feature, id)
  if (!own || isExtended) return curvesWithin({ x: 0, y: 0 }, { x: rig.width, y: rig.height })
  const cornersOf = (display: FeatureDisplay, index: number): Vector[] =>
    [0, 1].map((side) => add(display.origin, vectorAt(boxesOf(display), 2 * index + side)))
  const [low, high] = cornersOf(own, own.ids.indexOf(id))
  // The boxes are those of the polylines that are drawn, in single precision.
  const margin = 0.01 * Math.max(...high.map((value, axis) => value - low[axis])) + rig.pixelSize
  return curvesOf((display) =>
    [...display.ids.keys()].filter((index) => {
      const [from, to] = cornersOf(display, index)
      return from.every((value, axis) => value <= high[axis] + margin && to[axis] >= low[axis] - margin)
    }),
  )
}
