import { directions, isRegular, type Surface } from '../geometry/surface.ts'
import { cross, dot, normalize, vectorAt, type Vector } from '../geometry/vector.ts'
import { sampleLines } from './surface-samples.ts'

export interface FoldSurvey {
  /** It is a surface somewhere, and not all a curve or a point. */
  hasArea: boolean
  /** A point near which it folds over, if one was seen. */
  fold?: Vector
}

interface Sample {
  u: number
  v: number
  point: Vector
  tangents: Vector[]
  normal: Vector
}

/** Looks for neighbouring samples where one derivative goes straight on while the normal turns over. */
export function surveyFolds(surface: Surface): FoldSurvey {
  const lines = sampleLines(surface, 2, 24, 4000)
  const [us, vs] = lines.map((line) => line.slice(1).map((t, at) => (t + line[at]) / 2))
  const creases = surface.creases.map((list) => new Set(list))
  const jet = new Float64Array(18)
  const sampleAt = (u: number, v: number): Sample | undefined => {
    surface.evaluate(u, v, jet)
    if (!isRegular(jet, surface.range)) return undefined
    const tangents = [normalize(vectorAt(jet, 1)), normalize(vectorAt(jet, 2))]
    return { u, v, point: vectorAt(jet, 0), tangents, normal: normalize(cross(tangents[0], tangents[1])) }
  }
  /** A sharp ridge turns the normal over too, but by degrees: nearer samples tell it from a fold. */
  const turnsOver = (a: Sample, b: Sample, halvings: number): boolean => {
    if (dot(a.normal, b.normal) >= -0.5) return false
    const middle = halvings > 0 ? sampleAt((a.u + b.u) / 2, (a.v + b.v) / 2) : undefined
    return !middle || turnsOver(a, middle, halvings - 1) || turnsOver(middle, b, halvings - 1)
  }
  const samples = us.map((u) => vs.map((v) => sampleAt(u, v)))
  for (const [i, row] of samples.entries()) {
    for (const [j, here] of row.entries()) {
      for (const direction of directions) {
        const next = direction ? row[j + 1] : samples[i + 1]?.[j]
        if (!here || !next || creases[direction].has(lines[direction][(direction ? j : i) + 1])) continue
        const goesOn = dot(here.tangents[direction], next.tangents[direction]) > 0.5
        if (goesOn && turnsOver(here, next, 4)) return { hasArea: true, fold: here.point }
      }
    }
  }
  return { hasArea: samples.some((row) => row.some(Boolean)) }
}
