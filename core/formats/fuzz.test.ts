import { beforeAll, expect, test } from 'vitest'
import { loadKernel } from '../solid/kernel.ts'
import { caseOf, outcomeOf, targets } from './testing/fuzz/fuzz.ts'

beforeAll(loadKernel)

test.each(targets().map((target) => [target.name, target]))('damaged copies of %s are read or refused', (_, target) => {
  expect(outcomeOf(target, target.bytes)).toBe('accepted')
  const outcomes = Array.from({ length: 100 }, (_, number) => outcomeOf(target, caseOf(target, number)))
  expect(
    outcomes.flatMap((outcome, number) => (typeof outcome === 'string' ? [] : [`${number}: ${outcome.stack}`])),
  ).toEqual([])
  expect(outcomes).toContain('refused')
})
