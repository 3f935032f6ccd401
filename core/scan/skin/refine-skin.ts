/** Fits the subdivision surface of one layout to a scan, level by level, freeing fewer control points each time. */
import type { BSplineSurface, Mesh } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { scanDeviation, type ScanDeviation } from '../deviation.ts'
import { CORNER_U, CORNER_V, type Place } from '../fit/patchwork.ts'
import { projectPulls, relax } from '../fit/relax.ts'
import { costAt, pullSurface, Tie } from '../fit/ties.ts'
import type { Layout } from '../layout/layouts.ts'
import type { SampledScan } from '../layout/sample-scan.ts'
import { foldsOf } from '../smoothness.ts'
import { Hierarchy } from './hierarchy.ts'
import type { QuadMesh } from './quad-mesh.ts'
import type { Watcher } from './skin-of.ts'

export interface Skin {
  faces: BSplineSurface[]
  layout: QuadMesh
  measured: ScanDeviation
  folds: number
  /** So much of the scan is out of tolerance that no layout would do. */
  isNoisy: boolean
}

/** The fit sees only samples, and caps move the surface a little, so it aims this far below the tolerance. */
const AIM = 0.9
const MOST_CELLS = 700_000
/** The most cells that one level may move. */
const MOST_MOVED = 24_000
const FAIRNESS = 0.005
/** By level. Heavy weights on a level too coarse to meet them would only distort it. */
const MOST_WEIGHTS = [2, 6, 30]

/** Ties from the scan, each started in the best of the cells about the layout's vertex that stands for it. */
function firstPulls(scan: SampledScan, { homes }: Layout, hierarchy: Hierarchy): Tie[] {
  const { mesh, net } = hierarchy.finest
  const sidesAt = Array.from({ length: mesh.points.length / 3 }, (): number[] => [])
  mesh.quads.forEach((vertex, side) => sidesAt[vertex].push(side))
  const pulls = scan.pulls()
  homes.forEach((home, index) => {
    const tie = pulls[index]
    let [best, least]: [Place, number] = [tie, Infinity]
    for (const side of sidesAt[home]) {
      pullSurface(net, tie.at({ cell: side >> 2, u: 0.5, v: 0.5 }), Infinity)
      const cost = costAt(net, tie, tie)
      if (cost < least) [best, least] = [{ cell: tie.cell, u: tie.u, v: tie.v }, cost]
    }
    tie.at(best)
  })
  for (const corner of mesh.corners) {
    const [side] = sidesAt[corner]
    const tie = Tie.from(vectorAt(mesh.points, corner)).at({
      cell: side >> 2,
      u: CORNER_U[side & 3],
      v: CORNER_V[side & 3],
    })
    pulls.push(Object.assign(tie, { isPinned: true }))
  }
  return pulls
}

/** Whether one skin is to be preferred to another: unfolded first, and then nearer. */
export const isBetter = (a: Skin, b: Skin | undefined): boolean =>
  !b || (a.folds > 0 === b.folds > 0 ? a.measured.deviation < b.measured.deviation : a.folds === 0)

/** The first skin that is within the tolerance and unfolded, or else the best that the limits allow. */
export function refineSkin(mesh: Mesh, scan: SampledScan, layout: Layout, tolerance: number, watcher: Watcher): Skin {
  const { target } = scan
  const hierarchy = new Hierarchy({ ...layout.mesh, points: layout.mesh.points.slice() })
  const pulls = firstPulls(scan, layout, hierarchy)
  const probes: Tie[] = []
  const history: number[] = []
  let aim = AIM * tolerance
  let best: Skin | undefined
  /** Where the next round must move the surface, worst first. Absent, it moves all. */
  let sore: (Place & { distance: number })[] | undefined
  for (let round = 0, checks = 0; ; round++) {
    const { net, moved } = hierarchy.finest
    let region = sore && hierarchy.regionAbout(sore)
    const isCut = region !== undefined && region.cells.length > MOST_MOVED
    while (sore && region && region.cells.length > MOST_MOVED) {
      sore = sore.slice(0, sore.length >> 1)
      region = hierarchy.regionAbout(sore)
    }
    for (const cell of region?.cells ?? Array.from({ length: net.count }, (_, cell) => cell)) moved.add(cell)
    const onStep = (largest: number): void => watcher.step(hierarchy.layout.quads.length / 4, hierarchy.depth, largest)
    const { ties, weak } = relax({
      net,
      target,
      pulls,
      probes,
      region,
      aim,
      fairness: FAIRNESS,
      mostWeight: MOST_WEIGHTS[hierarchy.depth] ?? 50,
      steps: !region ? 7 : region.cells.length < 3000 ? 24 : 10,
      onStep,
    })
    projectPulls(net, pulls, aim)
    const far = [...new Set([...pulls, ...ties])]
      .filter(({ distance }) => distance > aim)
      .sort((a, b) => b.distance - a.distance)
    const largest = far[0]?.distance ?? ties.reduce((most, { distance }) => Math.max(most, distance), 0)
    sore = [
      ...weak.flatMap((cell) => CORNER_U.map((u, k) => ({ cell, u, v: CORNER_V[k], distance: aim }))),
      ...far.map(({ cell, u, v, distance }) => ({ cell, u, v, distance })),
    ]
    const isDeepest = 4 * net.count > MOST_CELLS || hierarchy.depth === 7
    history.push(largest)
    const isStuck =
      hierarchy.depth >= 4 &&
      (largest > Math.max(1.2 * tolerance, 0.85 * history[round - 2]) || (weak.length > 0 && round > 4))
    const isLast = isCut || isStuck || round >= 11 || (isDeepest && largest > 1.2 * tolerance)
    let isStaying = isDeepest
    if (hierarchy.depth > 0 && (isLast || (largest <= tolerance && weak.length === 0))) {
      const faces = hierarchy.faces((1 - AIM) * tolerance)
      const [measured, folds] = [scanDeviation(faces, mesh, target.surface?.locator, 0.97 * tolerance), foldsOf(faces)]
      const skin = { faces, layout: hierarchy.layout, measured, folds: folds.length, isNoisy: isCut }
      if (isBetter(skin, best)) best = skin
      if (isLast || (measured.deviation <= tolerance && folds.length === 0)) return { ...best!, isNoisy: isCut }
      for (const { face, u, v, from } of measured.strays.sort((a, b) => b.distance - a.distance).slice(0, 5000)) {
        const place = hierarchy.placeOf(face, u, v)
        ;(from ? pulls : probes).push(Object.assign((from ? Tie.from(from) : new Tie()).at(place), { weight: 4 }))
        sore.push({ ...place, distance: tolerance })
      }
      sore.push(...folds.map(({ cell, u, v }) => ({ ...hierarchy.placeOf(cell, u, v), distance: tolerance })))
      aim *= 0.98
      isStaying ||= checks++ % 2 === 0 && folds.length === 0
    }
    if (isStaying) continue
    for (const tie of [...pulls, ...probes]) tie.weight = Math.sqrt(tie.weight)
    hierarchy.deepen([...pulls, ...probes, ...sore])
    watcher.stage(() => hierarchy.faces(tolerance))
    if (hierarchy.depth === 1) sore = undefined
  }
}
