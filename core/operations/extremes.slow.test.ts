/** Every operation on degenerate and extreme input: a clear refusal, or a finite result that is as it reports. */
import fc from 'fast-check'
import { beforeAll, expect, test } from 'vitest'
import { loadKernel } from '../solid/kernel.ts'
import { menagerie } from '../solid/testing/parts.ts'
import { curveMethods, surfaceMethods } from './fit/methods.ts'
import { operations } from './table.ts'
import {
  extremeCurves,
  extremeMeshes,
  extremeSurfaces,
  faultOf,
  framed,
  frames,
  latticeCurve,
} from './testing/extremes.ts'

/** OSCULANT_RUNS=500 makes a long search of this. */
const numRuns = Number(process.env.OSCULANT_RUNS ?? 6)
const seedOf = (name: string) => [...name].reduce((sum, letter) => 31 * sum + letter.charCodeAt(0), 7) % 1e9

beforeAll(loadKernel)

const extremeClouds = Object.fromEntries(
  Object.entries(extremeMeshes).map(([name, mesh]) => [`cloud of ${name}`, { type: 'cloud', points: mesh.positions }]),
)
const named = (shapes) => fc.constantFrom(...Object.keys(shapes))
const choices = {
  curve: fc.oneof(named(extremeCurves), fc.nat(1e6)),
  surface: named(extremeSurfaces),
  mesh: named(extremeMeshes),
  cloud: named(extremeClouds),
  solid: named(menagerie),
}
const shapeOf = (choice) =>
  ({ ...extremeCurves, ...extremeSurfaces, ...extremeMeshes, ...extremeClouds })[choice] ??
  menagerie[choice]?.()[0] ??
  latticeCurve(choice)

function holds(name, id, inputs, valuesAt, runs = numRuns) {
  fc.assert(
    fc.property(inputs, fc.constantFrom(...frames), valuesAt, (chosen, frame, values) => {
      const shapes = chosen.map((choice) => framed(shapeOf(choice), frame))
      const sized = values.tolerance === undefined ? values : { ...values, tolerance: values.tolerance * frame[0] }
      expect(faultOf(id, shapes, sized)).toBeUndefined()
    }),
    { seed: seedOf(name), numRuns: runs, endOnFailure: true },
  )
}

test.each(curveMethods)('the curve method $name', ({ name, options }) => {
  const fixed = { segments: 3, degree: options.includes('degree') ? 4 : undefined }
  holds(
    name,
    'fit',
    fc.tuple(choices.curve),
    fc.constantFrom({ method: name, tolerance: 1e-3 }, { method: name, ...fixed }),
  )
})

test.each(surfaceMethods)('the surface method $name', ({ name }) => {
  const values = fc.constantFrom(
    { method: name, degree: 3, patches: '2x1' },
    { method: name, degree: 2, patches: '1x1' },
  )
  holds(name, 'fit', fc.tuple(choices.surface), values, Math.ceil(numRuns / 2))
})

/** Values at and beyond the edges of a parameter. */
function edgesOf(parameter) {
  if (parameter.type === 'boolean') return [true, false]
  if (parameter.type === 'choice') return parameter.choices.map(({ value }) => value)
  if (parameter.type === 'vector')
    return [
      [0, 0, 0],
      [1e-9, 0, 0],
      [5e6, 5e6, 1e9],
      [1e300, 0, 0],
    ]
  if (parameter.type === 'numbers') return [[], [0], [0.5, 0.5], [-1e9, 1e9]]
  if (parameter.type === 'text') return ['', '0', '1/0']
  return parameter.type === 'integer' ? [-1, 0, 1, 2, 1e9] : [-1, 0, 1e-300, 1e-9, 0.5, 1e9, 1e300]
}

test.each(operations.filter(({ id }) => id !== 'fit' && id !== 'data'))(
  'the operation $id',
  ({ id, inputs, parameters }) => {
    const oneEdge = Object.entries(parameters).flatMap(([name, parameter]) =>
      edgesOf(parameter).map((value) => ({ [name]: value })),
    )
    if (!inputs) return holds(id, id, fc.constant([]), fc.constantFrom(...oneEdge), 3 * numRuns)
    const input = fc.oneof(...inputs.kinds.flatMap((kind) => choices[kind] ?? []))
    const chosen = fc.array(input, { minLength: inputs.min, maxLength: Math.min(inputs.max ?? 9, inputs.min + 1) })
    holds(id, id, chosen, fc.oneof(fc.constant({}), fc.constantFrom({}, ...oneEdge)), 2 * numRuns)
  },
)
