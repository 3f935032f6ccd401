import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { describe as report } from '../operations/report.ts'
import { runPlan } from '../task/plan.ts'
import { silentTask } from '../task/task.ts'
import { featureWithId } from './edits.ts'
import { computeProject } from './evaluate.ts'
import { modelOf } from './model.ts'
import { PROJECT_VERSION, readProject, writeProject } from './project-file.ts'

const open = (name: string) => readProject({ name, bytes: readFileSync(new URL(name, import.meta.url)) })
const { PI } = Math

/** Features of the fixtures, with a figure known in closed form and the error allowed in it. */
const facts = [
  ['circle', 'length', 4 * PI, 1e-9],
  ['line', 'length', 5, 1e-9],
  ['arc', 'length', 1.5 * PI, 1e-9],
  ['ellipse', 'area', 200 * PI, 1e-9],
  ['helix', 'length', 4 * Math.hypot(20 * PI, 6), 1e-7],
  ['sphere', 'area', 36 * PI, 1e-7],
  ['torus', 'area', 480 * PI ** 2, 1e-6],
  ['extrude', 'area', 20 * PI, 1e-7],
  ['revolve', 'area', 18 * PI, 1e-7],
  ['sweep', 'area', 20 * PI, 1e-7],
  ['loft', 'area', 20 * PI, 1e-7],
  ['gordon-hall', 'area', 4 * PI, 1e-5],
  ['reverse', 'length', 12 * PI, 1e-9],
  ['spline', 'length', 4 * PI, 1e-3],
  ['cubics', 'area', 4 * PI, 1e-9],
  ['elements', 'length', 4 * PI, 1e-4],
  ['patches', 'area', 20 * PI, 1e-2],
  ['tessellate', 'genus', 0, 0],
  ['section', 'area', 8 * PI, 1e-2],
] as const

const counts = [
  { features: 37, shapes: 9 },
  { features: 45, shapes: 13 },
]

describe.each(Array.from({ length: PROJECT_VERSION }, (_, at) => at + 1))(
  'a project of format version %i',
  (version) => {
    const saved = open(`fixtures/version-${version}.osculant`)
    const { project, results, view } = saved
    let recomputed: typeof results | undefined
    const fresh = () => (recomputed ??= runPlan(computeProject(project, {}, silentTask)))

    function expectFacts(computed: typeof results) {
      for (const [name, figure, value, error] of facts) {
        const { id } = project.features.find((feature) => feature.name === name)
        expect(Math.abs(report(computed[id].objects[0])[figure] - value), name).toBeLessThanOrEqual(error)
      }
    }

    test('opens whole, with its results', () => {
      expect(project.units).toBe('in')
      expect(project.features).toHaveLength(counts[version - 1].features)
      expect(project.features[0]).toMatchObject({
        visible: false,
        data: { length: counts[version - 1].shapes, 0: { name: 'A samples ✓' } },
      })
      expect(project.features[1]).toMatchObject({ color: '#ff8800', inputs: [{ feature: 'a', objects: ['3'] }] })
      expect(results.a.warnings).toEqual(['A note.'])
      expect(view).toMatchObject({ camera: { position: [1, 2, 3], orthographic: true }, display: { grid: false } })
      expectFacts(results)
    })

    test('has recipes that still give the same shapes', () => {
      expect(Object.values(fresh()).flatMap(({ error }) => error ?? [])).toEqual([])
      expectFacts(fresh())
    })

    if (version === 1)
      test('still lofts through every vertex of a polyline', () => {
        expect(project.features.find(({ name }) => name === 'loft').parameters).toMatchObject({ keepFacets: true })
      })

    if (version >= 2)
      test('keeps what was said about its objects, when they are made again too', () => {
        for (const computed of [results, fresh()]) {
          const objects = [...modelOf(project, computed).values()].flatMap(({ list }) => list)
          expect(objects.find(({ name }) => name === 'Keel')).toMatchObject({
            layer: 'Hull',
            color: '#ff0080',
            visible: false,
          })
          const offset = objects.find(({ feature }) => featureWithId(project, feature)?.name === 'offset')
          expect(report(offset)).toMatchObject({ length: expect.closeTo(6 * PI, 6), bounds: { 0: { 2: 7 } } })
        }
        expect(project).toMatchObject({
          layers: [{ locked: true }],
          dimensions: { length: 1 },
          backdrops: { length: 1 },
        })
      })

    test('is saved again without loss', () => {
      expect(readProject({ name: 'again.osculant', bytes: writeProject(saved) })).toEqual(saved)
    })
  },
)

test('every example opens with all its results', () => {
  const folder = '../../resources/examples/'
  const names = readdirSync(new URL(folder, import.meta.url)).filter((name) => name.endsWith('.osculant'))
  expect(names.length).toBeGreaterThan(0)
  for (const name of names) {
    const { project, results } = open(folder + name)
    for (const { id } of project.features) expect(results[id].objects.length, name).toBeGreaterThan(0)
  }
})
