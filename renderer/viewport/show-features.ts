import { Matrix4 } from 'three'
import { compose } from '../../core/geometry/affine.ts'
import { translation } from '../../core/geometry/transform.ts'
import { isLocked } from '../../core/project/model.ts'
import type { Shape } from '../../core/geometry/shapes.ts'
import type { Feature } from '../../core/project/project.ts'
import { BATCH_SIZE } from '../stores/batches.ts'
import { useDisplays, type FeatureDisplay } from '../stores/displays.ts'
import { useGumball } from '../stores/gumball.ts'
import { useInspection } from '../stores/inspection.ts'
import { useProject } from '../stores/project.ts'
import { sameListOr } from '../stores/selection.ts'
import { useView, type Theme } from '../stores/view.ts'
import { colourOf, sceneColours } from './colours.ts'
import { featureLayer, ghostLayer, highlightLayer, layerSettings } from './feature-layer.ts'
import { prepareForPicking } from './raycast.ts'
import type { Stage } from './stage.ts'

const NONE: number[] = []
const tintings = new WeakMap<FeatureDisplay, { basis: unknown[]; tints: string[] }>()

/** The colour of each object. The list keeps its identity while the colours stay. */
function tintsOf(display: FeatureDisplay, feature: Feature, theme: Theme): string[] {
  const { present, model } = useProject()
  const objects = model.get(feature.id)
  const before = tintings.get(display)
  const basis = sameListOr(before?.basis, [objects, present.layers, theme])
  if (basis === before?.basis) return before.tints
  const next = display.ids.map((id) => {
    const object = objects?.byId.get(id)
    return object && isLocked(present, object) ? sceneColours[theme].locked : colourOf(present, feature, object, theme)
  })
  const tints = sameListOr(before?.tints, next)
  tintings.set(display, { basis, tints })
  return tints
}

/** A layer for each display, and one more for its selected curves, so that selecting rebuilds little. */
export function showFeatures(stage: Stage): void {
  const { settings, theme } = useView()
  const project = useProject()
  const colours = sceneColours[theme]
  const mapped = !!useInspection().field.result
  const { covered } = useInspection()
  const toggles = layerSettings.map((name) => settings[name])
  const orders = new Map(project.features.map(({ id }, order) => [id, order]))
  const names = useDisplays().ordered.flatMap((display) => {
    const shapeOf = (id: string): Shape | undefined => project.model.get(display.feature)?.byId.get(id)?.shape
    if (covered.size > 0 && display.skins.length > 0 && display.ids.every((id) => covered.has(shapeOf(id)))) return []
    const order = orders.get(display.feature) ?? 0
    const tints = tintsOf(display, project.features[order], theme)
    const selected = useDisplays().selected.get(display) ?? NONE
    const skins = display.skins.length > 0 ? selected : NONE
    const crowded = project.objectsOf({ feature: display.feature }).length > 4 * BATCH_SIZE
    const [body, highlight] = [`feature ${display.key}`, `feature ${display.key} selection`]
    display.skins.forEach(prepareForPicking)
    stage.show(body, [display, theme, tints, order, skins, mapped, crowded, ...toggles], () =>
      featureLayer(display, { ...settings, tints, colours, order, selected: skins, mapped, crowded }),
    )
    stage.show(highlight, [display, theme, order, selected, crowded], () =>
      highlightLayer(display, { colours, order, selected, crowded }),
    )
    return [body, highlight]
  })
  stage.keepOnly('feature ', names)
}

const ghosts = new WeakMap<Stage, Map<string, ReturnType<typeof ghostLayer>>>()

/** A selection too large to move at every step of a drag is shown where it will land. Only a matrix changes. */
export function showGhosts(stage: Stage): void {
  const { ghost } = useGumball()
  const colours = sceneColours[useView().theme]
  const layers = (ghost && ghosts.get(stage)) ?? new Map()
  ghosts.set(stage, layers)
  const names = [...(ghost ? useDisplays().selected : [])].map(([display, selected]) => {
    const name = `ghost ${display.key}`
    stage.show(name, [], () => layers.set(name, ghostLayer(display, selected, colours)).get(name))
    const layer = layers.get(name)
    if (ghost && layer) {
      layer.matrixAutoUpdate = false
      layer.matrix.copy(
        new Matrix4().fromArray([...compose(ghost, translation(display.origin)), 0, 0, 0, 1]).transpose(),
      )
      layer.matrixWorldNeedsUpdate = true
      stage.invalidate()
    }
    return name
  })
  stage.keepOnly('ghost ', names)
}
