/** What the stage shows to work by: the other views' grids, pictures to trace, and control points. */
import {
  BufferAttribute,
  DoubleSide,
  Mesh,
  MeshBasicMaterial,
  SRGBColorSpace,
  TextureLoader,
  type Group,
  type Texture,
} from 'three'
import { watchEffect } from 'vue'
import { relativeTo } from '../../core/engine/view/strokes.ts'
import { subtract, vectorAt } from '../../core/geometry/vector.ts'
import type { Backdrop } from '../../core/project/annotations.ts'
import { cornersOfBackdrop } from '../stores/backdrops.ts'
import { useControlPoints } from '../stores/control-points.ts'
import { useProject } from '../stores/project.ts'
import { useView } from '../stores/view.ts'
import { sceneColours } from './colours.ts'
import { gridFor, gridLayer } from './grid.ts'
import { dots, geometryOf, layerOf, lines } from './marks.ts'
import type { Stage } from './stage.ts'

const ABOVE_FEATURES = 1e6

function showPanes(stage: Stage): void {
  const view = useView()
  void view.moves
  const panes = view.shownPanes()
  stage.setPanes(panes.map(({ rig }) => rig))
  const names = panes.flatMap(({ rig, planeAxis }, index) => {
    if (rig === view.rig || !view.settings.grid) return []
    const grid = gridFor(rig, planeAxis)
    stage.show(`guide grid ${index}`, [JSON.stringify(grid), view.theme], () =>
      gridLayer(grid, sceneColours[view.theme].grid),
    )
    return `guide grid ${index}`
  })
  stage.keepOnly('guide grid ', names)
}

function backdropLayer(backdrop: Backdrop, map: Texture): Group {
  const corners = cornersOfBackdrop(backdrop).map((corner) => subtract(corner, backdrop.origin))
  const geometry = geometryOf(Float32Array.from(corners.flat())).setIndex([0, 1, 2, 0, 2, 3])
  geometry.setAttribute('uv', new BufferAttribute(Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1), 2))
  const { opacity } = backdrop
  const material = new MeshBasicMaterial({
    map,
    opacity,
    transparent: true,
    depthWrite: false,
    side: DoubleSide,
    forceSinglePass: true,
  })
  return layerOf(backdrop.origin, -2, [new Mesh(geometry, material)])
}

function showBackdrops(stage: Stage, textures: Map<string, Texture>): void {
  const backdrops = useProject().present.backdrops ?? []
  for (const [image, texture] of textures) {
    if (backdrops.some((each) => each.image === image)) continue
    texture.dispose()
    textures.delete(image)
  }
  const names = backdrops.map((backdrop, index) => {
    const texture = textures.get(backdrop.image) ?? new TextureLoader().load(backdrop.image, () => stage.invalidate())
    textures.set(backdrop.image, Object.assign(texture, { colorSpace: SRGBColorSpace }))
    stage.show(`guide picture ${index}`, [backdrop], () => backdropLayer(backdrop, texture))
    return `guide picture ${index}`
  })
  stage.keepOnly('guide picture ', names)
}

function showControlPoints(stage: Stage): void {
  const { net, deviation } = useControlPoints()
  const { theme } = useView()
  const { ink, background, alarm } = sceneColours[theme]
  stage.show('guide controls', [net, theme], () => {
    if (!net) return undefined
    const origin = vectorAt(net.points, 0)
    const points = relativeTo(origin, net.points)
    const edges = Float32Array.from(
      { length: 3 * net.edges.length },
      (_, at) => points[3 * net.edges[Math.floor(at / 3)] + (at % 3)],
    )
    const size = points.length > 3000 ? 4 : 8
    return layerOf(origin, ABOVE_FEATURES + 1, [
      ...lines(edges, { colour: ink, opacity: 0.4, onTop: true }),
      ...dots(points, { colour: ink, size, square: true, onTop: true }),
      ...dots(points, { colour: background, size: size - 3, square: true, onTop: true }),
    ])
  })
  const gap = net && deviation.result
  stage.show(
    'guide edit',
    [gap, theme],
    () =>
      gap &&
      layerOf(gap.from, ABOVE_FEATURES, [
        ...lines(Float32Array.of(0, 0, 0, ...subtract(gap.to, gap.from)), { colour: alarm, size: 2, onTop: true }),
        ...dots(new Float32Array(3), { colour: alarm, size: 9, onTop: true }),
      ]),
  )
}

export function showAids(stage: Stage): void {
  const textures = new Map<string, Texture>()
  watchEffect(() => showPanes(stage))
  watchEffect(() => showBackdrops(stage, textures))
  watchEffect(() => showControlPoints(stage))
}
