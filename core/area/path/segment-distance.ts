import { peakOf, type Chain } from '../cubic/chain.ts'
import { PROBE_SLACK, type Outline } from './outline.ts'

/** Feet this close in parameter leave no room for a cubic to stray between them. */
const FINE_STEP = 1 / 20
const DEEPEST = 9

export interface Gap {
  distance: number
  /** The places where the outline is farther than the limit, one for each excursion. */
  strays: number[]
}

/**
 * How far a chain is from the outline between two places, both ways. It walks along both together, so it bounds their
 * Fréchet distance: a chain that doubles back along the outline does not pass.
 */
export function gapBetween(outline: Outline, chain: Chain, from: number, to: number, limit: number): Gap {
  const slack = PROBE_SLACK * outline.tolerance
  const strays: number[] = []
  let largest = 0
  let excursion = 0
  const note = (place: number, distance: number): void => {
    if (distance > largest) largest = distance
    if (distance + slack <= limit) excursion = 0
    else if (distance > excursion) {
      if (excursion > 0) strays.pop()
      strays.push(place)
      excursion = distance
    }
  }
  const between = (a: number, ta: number, ea: number, b: number, tb: number, eb: number, depth: number): void => {
    const middle = (a + b) / 2
    outline.visit(middle)
    if (depth === DEEPEST) {
      // The foot jumps here, and the chain between the two feet has no partner but this point.
      for (let step = 1; step < 8; step++) {
        chain.visit(ta + ((tb - ta) * step) / 8)
        note(middle, Math.hypot(chain.x - outline.x, chain.y - outline.y))
      }
      return
    }
    const error = chain.project(outline.x, outline.y, (ta + tb) / 2)
    const { t } = chain
    const bulge = Math.abs(error - (ea + eb) / 2)
    const mayPass = Math.max(Math.abs(ea), Math.abs(eb), Math.abs(error)) + bulge > limit && bulge > limit / 200
    if (largest > 2 * limit || (Math.abs(tb - ta) <= 2 * FINE_STEP && (!mayPass || depth > 4))) {
      return note(middle, peakOf(ea, error, eb))
    }
    between(a, ta, ea, middle, t, error, depth + 1)
    note(middle, Math.abs(error))
    between(middle, t, error, b, tb, eb, depth + 1)
  }

  chain.visit(0)
  outline.visit(from)
  let [place, t] = [from, 0]
  let error = (outline.y - chain.y) * chain.tx - (outline.x - chain.x) * chain.ty
  let [x, y, tx, ty] = [chain.x, chain.y, chain.tx, chain.ty]
  const places = outline.placesBetween(outline.probes, from, to)
  places.push(to)
  for (const next of places) {
    outline.visit(next)
    const nextError = chain.project(outline.x, outline.y, next === to ? chain.count : walk(chain, outline.x, outline.y))
    const nextT = next === to ? chain.count : chain.t
    // Between close probes the outline is straight, and the chain's sagitta is all that can add to the error.
    const sagitta = ((Math.abs(chain.x - x) + Math.abs(chain.y - y)) * Math.abs(tx * chain.ty - ty * chain.tx)) / 4
    const isClear =
      (next - place > 2 || outline.trace.linear[Math.floor(place) % outline.count] === 1) &&
      Math.abs(nextT - t) < FINE_STEP / 2 &&
      Math.max(Math.abs(error), Math.abs(nextError)) + sagitta + slack < limit
    x = chain.x
    y = chain.y
    tx = chain.tx
    ty = chain.ty
    if (!isClear) {
      between(place, t, error, next, nextT, nextError, 0)
      chain.visit(nextT)
    }
    note(next, Math.abs(nextError))
    place = next
    t = nextT
    error = nextError
  }
  return { distance: largest + slack, strays }
}

/** Steps along the chain until a point is no longer ahead, and gives a guess for its foot. */
export function walk(chain: Chain, x: number, y: number): number {
  for (let step = 0; step < 8 * chain.count; step++) {
    const guess = chain.toward(x, y, 0.2)
    if (guess < chain.t + 0.19 || guess >= chain.count) return guess
    chain.visit(guess)
  }
  return chain.t
}
