import { expect, test } from 'vitest'
import type { Mesh } from '../../geometry/shapes.ts'
import { vectorAt } from '../../geometry/vector.ts'
import { runOperation } from '../../library.ts'
import { meshLocator } from '../../mesh/distance.ts'
import { mergeMeshes } from '../../mesh/merge.ts'
import { meshReport } from '../../mesh/report.ts'
import { anyPose, flipping, gridCube, placed, posed, sheet, sphereMesh, torusMesh } from '../../mesh/testing/meshes.ts'
import { seededRandom } from '../../numeric/random.ts'

function simplified(mesh: Mesh, tolerance: number) {
  const { objects, warnings } = runOperation('simplify', mesh, { tolerance })
  const shape = objects[0].shape as Mesh
  return { shape, figures: objects[0].figures!, report: meshReport(shape), warnings }
}

/** The largest distance among random points of each face. */
function sampledDistance({ positions, triangles }: Mesh, other: Mesh, samples: number): number {
  const [random, locator] = [seededRandom(1), meshLocator(other)]
  let most = 0
  for (let at = 0; at < (samples * triangles.length) / 3; at++) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, triangles[3 * Math.floor(at / samples) + corner]))
    const [s, t] = [random(), random()].sort()
    most = Math.max(
      most,
      locator.nearest(a.map((value, axis) => s * value + (t - s) * b[axis] + (1 - t) * c[axis])).distance,
    )
  }
  return most
}

test('a torus keeps its genus, and stays within the tolerance both ways', () => {
  const torus = torusMesh(2, 1, 60, 30, 0.5)
  const { shape, figures, report } = simplified(torus, 0.03)
  expect(report).toMatchObject({ genus: 1, watertight: true, defects: [] })
  expect(report.triangles).toBeLessThan(3600 / 4)
  const sampled = Math.max(sampledDistance(torus, shape, 4), sampledDistance(shape, torus, 20))
  expect(figures.deviation).toBeLessThanOrEqual(0.03)
  expect(sampled).toBeLessThanOrEqual(figures.deviation!)
  expect(sampled).toBeGreaterThan(0.8 * figures.deviation!)
})

test.each([
  [1e-9, 0],
  [1e9, 0],
  [1, 5e6],
])('a finely cut cube of side %d at %d becomes twelve triangles', (side, shift) => {
  const { report } = simplified(placed(posed(gridCube(5), anyPose(2)), side, shift), 0.01 * side)
  expect(report).toMatchObject({ triangles: 12, watertight: true })
  expect(report.volume! / side ** 3).toBeCloseTo(1, 6)
})

test('the borders of a flat ring stay within the tolerance, though the plane would hold any', () => {
  const ring = sheet(200, 4, (u, v) => [
    (1 + v) * Math.cos(2 * Math.PI * (u % 1)),
    (1 + v) * Math.sin(2 * Math.PI * (u % 1)),
    0,
  ])
  const { report } = simplified(ring, 0.01)
  expect(report).toMatchObject({ holes: 2, genus: 0 })
  expect(report.triangles).toBeLessThan(100)
  for (const { segments } of report.defects) {
    for (let at = 0; at < segments.length; at += 6) {
      const middle = Math.hypot(segments[at] + segments[at + 3], segments[at + 1] + segments[at + 4]) / 2
      expect(Math.round(middle) - middle).toBeLessThan(0.01)
    }
  }
})

test('walls thinner than the tolerance do not come to cross', () => {
  const shell = mergeMeshes([sphereMesh(1, 14), flipping(posed(sphereMesh(0.96, 14), anyPose(1)), () => true)])
  const { report, warnings } = simplified(shell, 0.05)
  expect([report.selfIntersections, warnings]).toEqual([0, []])
  expect(report.triangles).toBeLessThan(1400)
})
