import { expect, test } from 'vitest'
import { AWKWARD_NAME } from '../core/formats/elements/testing/shapes.ts'
import { conicArc } from '../core/geometry/conic.ts'
import { netOfRows } from '../core/geometry/control-net.ts'
import { scaling, transformShape } from '../core/geometry/transform.ts'
import { exactCurves } from './curves.ts'
import { AGREEMENT, curvePieces, expectSamePieces, farthestFrom, readBack, sizeOf } from './read-back.ts'

test('Open CASCADE finds curves and a surface as they are, in their units', async () => {
  const curves = [
    exactCurves['a quintic with uneven and repeated knots'],
    exactCurves['a periodic cubic'],
    exactCurves['a line'],
  ]
  const rows = [0, 3].map((z) => conicArc([0, 0, z], [2, 0, 0], [0, 2, 0], 0, 90))
  const wall = netOfRows(rows, 0, { degree: 1, knots: Float64Array.of(0, 0, 1, 1) })
  const objects = [...curves, wall].map((shape) => ({ name: AWKWARD_NAME, layer: 'Hull', color: '#123456', shape }))
  const { pieces, area } = await readBack('igs', { objects, units: 'cm' })
  const inMillimetres = scaling([10, 10, 10])
  curves.forEach((given, index) => {
    const shape = transformShape(given, inMillimetres)
    expectSamePieces([pieces[index]], curvePieces(shape), sizeOf(shape))
  })
  expect(farthestFrom(transformShape(wall, inMillimetres), pieces.slice(3))).toBeLessThan(40 * AGREEMENT)
  expect(area).toBeCloseTo(300 * Math.PI, 4)
})
