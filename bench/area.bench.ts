import fitCurve from 'fit-curve'
import { fitCubics } from '../core/area/fit-cubics.ts'
import { solveConservationLaw } from '../core/area/shock/conservation-law.ts'
import { around, coastline, flat, jittered, polygon, type Point } from '../core/area/testing/outlines.ts'
import { bezierPathCurve } from '../core/geometry/bezier-path.ts'
import { curveDeviation } from '../core/measure/curve-distance.ts'
import { enclosedArea } from '../core/measure/plane.ts'
import { limitCurve } from '../core/subdivision/limit-curve.ts'
import type { Row } from './harness.ts'

const shapes: Record<string, (angle: number) => Point> = {
  ellipse: (t) => [2 * Math.cos(t), Math.sin(t)],
  flower: (t) => [(1 + 0.3 * Math.cos(5 * t)) * Math.cos(t), (1 + 0.3 * Math.cos(5 * t)) * Math.sin(t)],
}

/**
 * The least CPU time of several runs in a row, in milliseconds. A forced collection between them would discard the
 * optimised code of short-lived classes, and time the compiler instead.
 */
function warmTime(work: () => unknown, runs: number): number {
  const times = Array.from({ length: runs }, () => {
    const before = process.cpuUsage()
    work()
    const { user, system } = process.cpuUsage(before)
    return (user + system) / 1000
  })
  return Math.min(...times)
}

const summary = (segments: number, deviation: number, areaChange: number): string =>
  `${segments} segments, deviation ${deviation.toExponential(1)}, area ${areaChange.toExponential(0)}`

/** Both start from the same points, each in its own form. Our time includes the curve through them, and measuring the deviation. */
function race(name: string, points: Point[], tolerance: number): Row {
  const samples = [...points, points[0]]
  const list = { type: 'samples', closed: true, points: flat(points) } as const
  const ours = (): ReturnType<typeof fitCubics> => fitCubics(limitCurve(list), { tolerance })
  // fit-curve takes the square of the distance.
  const theirs = (): Point[][] => fitCurve(samples, tolerance ** 2) as Point[][]
  const { shape, figures } = ours()
  const { segments, deviation, areaChange = 0 } = figures
  const cubics = theirs()
  const [source, peer] = [
    limitCurve(list),
    bezierPathCurve({ type: 'bezier-path', closed: true, segments: flat(cubics.flat()) }),
  ]
  const peerChange = Math.abs((enclosedArea(peer) as number) / (enclosedArea(source) as number) - 1)
  const measuring = warmTime(() => curveDeviation(source, bezierPathCurve(shape)), 5)
  return {
    name: `area-optimal, ${name}, 4,001 samples, ${tolerance.toExponential(0)}`,
    unit: 'ms',
    ours: warmTime(ours, 10),
    against: { name: 'fit-curve', value: warmTime(theirs, 10) },
    aim: { atMost: 1 },
    note: `${summary(segments, deviation, areaChange)} (${measuring.toFixed(0)} ms go on measuring it); fit-curve ${summary(cubics.length, curveDeviation(source, peer).distance, peerChange)}`,
  }
}

function scaling(name: string, outlineOf: (count: number) => Point[], tolerance: number): Row {
  const [small, large] = [10_000, 100_000].map((count) => {
    const points = outlineOf(count)
    let segments = 0
    const time = warmTime(() => (segments = fitCubics(polygon(points), { tolerance }).figures.segments), 3)
    return { time, segments }
  })
  return {
    name: `area-optimal, ${name}, 100,000 vertices`,
    unit: 'ms',
    ours: large.time,
    against: { name: '10,000', value: small.time },
    aim: { atMost: 10 },
    note: `${large.segments} and ${small.segments} segments`,
  }
}

/** A band of waves whose length grows with its vertices, so that the segments do as well. */
const waves = (count: number): Point[] =>
  around(count, (t) => {
    const radius = count / 100 + Math.sin((count / 100) * t) + 0.4 * Math.sin((count / 250) * t)
    return [radius * Math.cos(t), radius * Math.sin(t)]
  })

export default function* (): Iterable<Row> {
  // The first race would time the compiler on both sides.
  race('warm-up', around(4000, shapes.flower), 1e-3)
  for (const [name, at] of Object.entries(shapes)) {
    for (const tolerance of [1e-2, 1e-3, 1e-4, 1e-6]) yield race(name, around(4000, at), tolerance)
  }
  yield scaling('coastline', coastline, 2e-3)
  yield scaling('noisy waves', (count) => jittered(waves(count), 0.005), 0.02)
  yield {
    name: "shock, one step of the time slider on Burgers' equation",
    unit: 'ms',
    ours: warmTime(() => solveConservationLaw({ flux: 'u^2/2', initial: 'exp(-x^2)', range: [-6, 6], time: 3 }), 20),
    aim: { atMost: 100 },
  }
}
