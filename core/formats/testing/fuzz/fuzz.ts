import assert from 'node:assert'
import { runInThisContext } from 'node:vm'
import { unzipSync, zipSync } from 'fflate'
import { scalarFunction } from '../../../formula/scalar.ts'
import type { GeometryObject } from '../../../geometry/object.ts'
import { isCurve, type CurveShape, type Shape } from '../../../geometry/shapes.ts'
import { seededRandom } from '../../../numeric/random.ts'
import { readProject, writeProject } from '../../../project/project-file.ts'
import { projectOfEveryShape } from '../../../project/testing/every-shape.ts'
import { curveOf } from '../../../sources/curve-of.ts'
import { Refusal } from '../../../task/refusal.ts'
import type { InputFile } from '../../format.ts'
import { readFile } from '../../table.ts'
import { fileOf } from '../files.ts'
import { archive3mf, ROOT_3MF } from '../mesh-files.ts'
import { mutate } from './mutate.ts'
import { seedFiles } from './seeds.ts'

export interface Target extends InputFile {
  /** Returns or throws a Refusal. Anything else is a finding. */
  run(bytes: Uint8Array): void
}

export type Outcome = 'accepted' | 'refused' | Error

/** A case that takes this many milliseconds counts as a hang. */
const HANG = 30_000

function checkCurve(shape: CurveShape): void {
  const curve = curveOf(shape)
  const jet = new Float64Array(9)
  for (const share of [0, 0.37, 1]) {
    curve.evaluate(curve.start * (1 - share) + curve.end * share, jet)
    assert(jet.every(Number.isFinite), `a ${shape.type} has no finite value or derivative at ${share} of its range`)
  }
}

function checkCurves(shapes: Shape[]): void {
  for (const shape of shapes.slice(0, 100)) if (isCurve(shape)) checkCurve(shape)
}

/** What a reader accepts must be something that a project can hold. */
function checkObjects(data: GeometryObject[]): void {
  assert(data.length > 0, 'no objects, and no refusal')
  const feature = {
    id: 'a',
    name: 'a',
    operation: 'data',
    parameters: {},
    inputs: [],
    data: data.slice(0, 100),
    visible: true,
  }
  assert.doesNotThrow(() => writeProject({ project: { units: 'mm', features: [feature] }, results: {}, view: {} }))
  checkCurves(data.map(({ shape }) => shape))
}

export const readerTarget = (file: InputFile): Target => ({
  ...file,
  run: (bytes) => checkObjects(readFile({ name: file.name, bytes }).objects),
})

function openProject(bytes: Uint8Array, evaluate = true): void {
  const saved = readProject({ name: 'a.osculant', bytes })
  if (evaluate) checkCurves(Object.values(saved.results).flatMap(({ objects }) => objects.map(({ shape }) => shape)))
}

export function targets(): Target[] {
  const project = writeProject(projectOfEveryShape())
  const members = unzipSync(project)
  // A checksum stops nearly every edit of the zip, so each member is also edited and packed again. An edited array is
  // other geometry, of any magnitude, and need only open.
  const memberTargets = Object.entries(members).map(([name, bytes]): Target => {
    return {
      name: `project-${name.replace('/', '-')}`,
      bytes,
      run: (edited) => openProject(zipSync({ ...members, [name]: edited }, { level: 0 }), name.endsWith('.json')),
    }
  })
  const formulaTarget = (formula: string, index: number): Target => ({
    ...fileOf(`formula-${index + 1}`, formula),
    run(bytes) {
      const evaluate = scalarFunction(new TextDecoder().decode(bytes), 't')
      const jet = new Float64Array(3)
      for (const t of [0.5, 1, 2]) {
        evaluate(t, jet)
        assert(jet.every(Number.isFinite), `no finite value or derivative at t = ${t}`)
      }
    },
  })
  const formulas = ['cos(2*pi*t) - sin(t)^2/(1+t) * -e^t', 'abs(t-1)*sqrt(t) + log(t+1.5e0) / atan(tan(t/3))']
  return [
    ...seedFiles().map(readerTarget),
    { ...fileOf('model-of.3mf', ROOT_3MF), run: (bytes) => readerTarget(fileOf('a.3mf', '')).run(archive3mf(bytes)) },
    ...formulas.map(formulaTarget),
    { name: 'a.osculant', bytes: project, run: openProject },
    ...memberTargets,
  ]
}

/** The input of one case. The same target and number always give the same bytes. */
export const caseOf = (target: Target, number: number): Uint8Array =>
  mutate(target.bytes, seededRandom(Math.imul(number, 0x2c1b3c6d)))

export function outcomeOf(target: Target, bytes: Uint8Array): Outcome {
  try {
    // Only a script can be given a time limit.
    Object.assign(globalThis, { fuzzCase: () => target.run(bytes) })
    runInThisContext('fuzzCase()', { timeout: HANG, displayErrors: false })
    return 'accepted'
  } catch (error) {
    return error instanceof Refusal ? 'refused' : (error as Error)
  }
}
