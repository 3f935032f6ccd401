import { polyline } from '../../../geometry/bspline.ts'
import { conicArc } from '../../../geometry/conic.ts'
import type { BuiltSurface, Construction, CurveShape, FormulaSurface, Interval } from '../../../geometry/shapes.ts'

export const TURN = 2 * Math.PI

export const formula = (text: string, u: Interval = [-1, 1], v = u): FormulaSurface => ({
  type: 'formula-surface',
  formula: text,
  range: [u, v],
})
export const curve = (text: string, from: number, to: number): CurveShape => ({
  type: 'formula-curve',
  formula: text,
  range: [from, to],
})
export const built = (construction: Construction, ...curves: CurveShape[]): BuiltSurface => ({
  type: 'built-surface',
  construction,
  curves,
})
export const circle = (radius: number, z = 0, x = 0) => conicArc([x, 0, z], [radius, 0, 0], [0, radius, 0], 0, 360)
export const polygon = (...points: number[][]) => polyline(Float64Array.from(points.flat()), true)
export const turned = (profile: CurveShape, angle = TURN) =>
  built({ kind: 'revolve', origin: [0, 0, 0], axis: [0, 0, 1], angle }, profile)

/** A wire of radius 1 on a helix of radius 10 and pitch 4. */
export const spring = (turns: number) =>
  built({ kind: 'sweep' }, circle(1), curve('10*cos(t), 10*sin(t), 4*t/(2*pi)', 0, TURN * turns))

/** A cambered airfoil with a sharp tail, as a file gives it: 60 points, to three decimals. */
function airfoil(chord: number, thickness: number, z: number): CurveShape {
  const points = Array.from({ length: 60 }, (_, at) => {
    const x = (1 + Math.cos((TURN * at) / 60)) / 2
    const half =
      5 * thickness * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4)
    return [chord * x + z / 10, chord * (0.08 * x * (1 - x) + (at < 30 ? half : -half)), z].map((value) =>
      Number(value.toFixed(3)),
    )
  })
  return { type: 'samples', closed: true, points: Float64Array.from(points.flat()), corners: [0] }
}

export const wing = built({ kind: 'loft' }, airfoil(200, 0.15, 0), airfoil(120, 0.1, 600))

/** The reference fits: Open CASCADE 8.0's control points, and the most that ours may have. */
export const referenceFits = [
  { name: 'quarterTorus', degree: 3, tolerance: 1e-3, openCascade: 56, most: 36 },
  { name: 'quarterTorus', degree: 5, tolerance: 1e-5, openCascade: 120, most: 42 },
  { name: 'helicoid', degree: 3, tolerance: 1e-3, openCascade: 36, most: 32 },
  { name: 'helicoid', degree: 5, tolerance: 1e-5, openCascade: 72, most: 54 },
  { name: 'twist', degree: 3, tolerance: 1e-3, openCascade: 140, most: 70 },
  { name: 'twist', degree: 5, tolerance: 1e-5, openCascade: 441, most: 220 },
] as const
