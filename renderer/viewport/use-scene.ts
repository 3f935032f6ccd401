import { effect, watch, watchEffect } from 'vue'
import type { Comb } from '../../core/engine/view/comb.ts'
import { relativeTo } from '../../core/engine/view/strokes.ts'
import { vantageOf } from '../../core/engine/view/view-direction.ts'
import { diagonalOf } from '../../core/geometry/bounds.ts'
import { distance, subtract, vectorAt } from '../../core/geometry/vector.ts'
import { useDeviationMap } from '../stores/deviation-map.ts'
import { useDisplays } from '../stores/displays.ts'
import { useInspection } from '../stores/inspection.ts'
import { useSection } from '../stores/section.ts'
import { useView } from '../stores/view.ts'
import { colourMaps, sceneColours } from './colours.ts'
import { gridFor, gridLayer } from './grid.ts'
import { dots, layerOf, lines } from './marks.ts'
import { prepareForPicking } from './raycast.ts'
import { showFeatures, showGhosts } from './show-features.ts'
import { mappedSkin } from './skins.ts'
import { showParts } from './solid-parts.ts'
import type { Stage } from './stage.ts'

const ABOVE_FEATURES = 1e6

/** The teeth, and the outline through their tips. */
function combSegments({ points, teeth, starts }: Comb, scale: number): Float32Array {
  const tip = (index: number): number[] =>
    [0, 1, 2].map((axis) => points[3 * index + axis] + scale * teeth[3 * index + axis])
  const segments: number[] = []
  for (let index = 0; 3 * index < points.length; index++) {
    segments.push(...vectorAt(points, index), ...tip(index))
    const continues = !starts.includes(index) && distance(vectorAt(points, index), vectorAt(points, index - 1)) > 0
    if (continues) segments.push(...tip(index - 1), ...tip(index))
  }
  return Float32Array.from(segments)
}

function showInspection(stage: Stage): void {
  const { settings, theme } = useView()
  const { comb: combQuery, deviation, field, defect } = useInspection()
  const colours = sceneColours[theme]
  const comb = combQuery.result
  stage.show(
    'comb',
    [comb, theme, settings.combScale],
    () =>
      comb &&
      layerOf(comb.origin, -0.5, [
        ...lines(combSegments(comb, settings.combScale), { colour: colours.comb, opacity: 0.8 }),
        ...dots(comb.inflections, { colour: colours.comb, size: 14 }),
      ]),
  )
  const gap = settings.hairs ? deviation.result : undefined
  stage.show(
    'deviation',
    [gap, theme],
    () =>
      gap &&
      layerOf(gap.origin, ABOVE_FEATURES, [
        ...lines(gap.hairs, { colour: colours.alarm, opacity: 0.7 }),
        ...dots(Float32Array.from(subtract(gap.from, gap.origin)), { colour: colours.alarm, size: 11, onTop: true }),
      ]),
  )
  const map = field.result
  const { stops } = useDeviationMap()
  map?.skins.forEach(prepareForPicking)
  stage.show(
    'field',
    [map, stops],
    () =>
      map &&
      layerOf(
        map.origin,
        0,
        map.skins.map((skin) =>
          mappedSkin(skin, skin.values, map.range, stops ?? colourMaps[map.signed ? 'diverging' : 'sequential']),
        ),
      ),
  )
  stage.show('guide defect', [defect, theme], () => {
    if (!defect) return undefined
    const origin = vectorAt(defect.segments, 0)
    return layerOf(
      origin,
      ABOVE_FEATURES,
      lines(relativeTo(origin, defect.segments), { colour: colours.alarm, size: 4, onTop: true }),
    )
  })
}

/** Like `watchEffect`, but apart from the edit and the panels' update, so that the three make no one long task. */
function watchInOwnTask(work: () => void): void {
  const { port1, port2 } = new MessageChannel()
  const runner = effect(work, { scheduler: () => port2.postMessage(undefined) })
  port1.onmessage = () => runner.effect.dirty && runner()
}

/** Keeps the stage showing the stores' state. The scene holds none of its own. */
export function useScene(stage: Stage): void {
  const view = useView()
  const displays = useDisplays()
  const section = useSection()
  watchInOwnTask(() => showFeatures(stage))
  watchEffect(() => showParts(stage))
  watchEffect(() => showGhosts(stage))
  watchEffect(() => showInspection(stage))
  watchEffect(() => stage.setBackground(sceneColours[view.theme].background))
  watchEffect(() => stage.setClipping(section.clipping))
  watchEffect(() => {
    void view.moves
    const grid = gridFor(view.rig, view.settings.planeAxis)
    stage.show('guide grid', [JSON.stringify(grid), view.theme, view.settings.grid], () =>
      view.settings.grid ? gridLayer(grid, sceneColours[view.theme].grid) : undefined,
    )
    stage.bounds = displays.boundsOf()
    view.rig.update(stage.bounds)
    stage.invalidate()
  })
  watch(
    () => view.framePending && displays.settled,
    (due) => {
      if (!due) return
      const [how, bounds] = [view.framePending, displays.boundsOf()]
      view.framePending = undefined
      if (!bounds || diagonalOf(bounds) === 0) return
      if (how === 'best side' && !view.fourViews) view.lookFrom(vantageOf(bounds))
      view.inEachPane(() => displays.frame())
    },
    { flush: 'post' },
  )
}
