import { expect, test } from 'vitest'
import { HalfedgeMesh } from '../../mesh/halfedge.ts'
import { seededRandom } from '../../numeric/random.ts'
import { Layouts } from '../layout/layouts.ts'
import { linesOf } from '../layout/lines.ts'
import { sampleScan } from '../layout/sample-scan.ts'
import { normalised } from '../prepare.ts'
import { kinkOf } from '../smoothness.ts'
import { circle, prism, starBody } from '../testing/scans.ts'
import { Hierarchy } from './hierarchy.ts'
import type { Mesh } from '../../geometry/shapes.ts'

const unit = ({ positions, triangles }: Mesh): HalfedgeMesh =>
  new HalfedgeMesh({ positions: normalised(positions).points, triangles })

test('the rims of a cylinder are creases; its facets and the roughness of a coarse mesh are not', () => {
  expect(linesOf(unit(prism(circle(16))), 0.7)).toMatchObject({ creases: 2, corners: new Set() })
  expect(linesOf(unit(prism(circle(6))), 0.7).creases).toBe(18)
  expect(linesOf(unit(prism(circle(6))), 1.2).corners.size).toBe(12)
  const random = seededRandom(1)
  expect(linesOf(unit(starBody(8, () => 1 + 0.25 * random())), 0.7).creases).toBe(0)
})

test('wherever the levels have moved at random, the faces still share their tangent planes', () => {
  const mesh = unit(prism(circle(12)))
  const layout = new Layouts(sampleScan(mesh, linesOf(mesh, 0.7)), 40).within(40, true).mesh
  const [hierarchy, random] = [new Hierarchy(layout), seededRandom(2)]
  for (let level = 1; level <= 4; level++) {
    hierarchy.deepen([])
    const { net, moved } = hierarchy.finest
    const { cells, isFree } = hierarchy.regionAbout(
      [0, 1, 2].map(() => ({ cell: Math.floor(random() * net.count), distance: 0 })),
    )
    net.points.forEach((_, at) => (net.points[at] += isFree(Math.floor(at / 3)) ? (0.02 * random()) / 2 ** level : 0))
    net.moved()
    for (const cell of cells) moved.add(cell)
  }
  expect(kinkOf(hierarchy.faces(1), layout)).toBeLessThan(1e-3)
})
