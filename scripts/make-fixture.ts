/** Saves a project with the operations that need no CAD kernel, and every type of shape, as the fixture of the present format version. */
import { mkdirSync, writeFileSync } from 'node:fs'
import { translation } from '../core/geometry/transform.ts'
import { resolveValues } from '../core/operations/parameters.ts'
import { operationNamed } from '../core/operations/table.ts'
import { updateObjects } from '../core/project/edits.ts'
import type { Project } from '../core/project/project.ts'
import { PROJECT_VERSION, writeProject } from '../core/project/project-file.ts'
import { projectOfEveryShape } from '../core/project/testing/every-shape.ts'
import { projectOf, type Step } from './steps.ts'

const plain = (ids: string): Step[] => ids.split(' ').map((id) => [id, id, {}])

const steps: Step[] = [
  ['circle', 'circle', { radius: 2 }],
  ['line', 'line', { start: [0, 0, 0], end: [0, 0, 5] }],
  ['arc', 'arc', { radius: 3, plane: 'xz' }],
  ['sphere', 'sphere', { radius: 3 }],
  ...plain('ellipse helix spiral naca formula-curve formula-surface torus cylinder cone helicoid'),
  ['extrude', 'extrude', { distance: 5, direction: [0, 0, 1] }, [0]],
  ['revolve', 'revolve', { axis: [0, 0, 1] }, [2]],
  ['sweep', 'sweep', {}, [0, 1]],
  ['move', 'move', { offset: [0, 0, 5] }, [0]],
  ['loft', 'loft', {}, [0, 17]],
  ['split', 'split', { pieces: 4 }, [0]],
  ['gordon-hall', 'gordon-hall', {}],
  ['join', 'join', { gap: 1e-6 }, [19]],
  ['scale', 'scale', { factor: 3 }],
  ...plain('rotate mirror duplicate reverse'),
  ['refine', 'refine', { scheme: 'hb-lr', order: 3, levels: 2 }, [0]],
  ['fit', 'spline', { method: 'spline', degree: 5, tolerance: 1e-4 }, [0]],
  ['fit', 'cubics', { method: 'area', breaks: [0.2, 0.5, 0.7] }, [0]],
  ['fit', 'elements', { method: 'l2', degree: 6, segments: 2 }, [0]],
  ['fit', 'patches', { method: 'l2', degree: 4, patches: '4x1', minJacobian: 0.1 }, [14]],
  ['tessellate', 'tessellate', { tolerance: 0.2 }, [3]],
  ['section', 'section', { origin: [0, 0, 1], tolerance: 1e-4 }, [3]],
  ['shock', 'shock', { time: 2, segments: 16 }],
  ['offset', 'offset', { distance: 1 }, [0]],
  ['extend', 'extend', { length: 1 }, [1]],
  ['rectangle', 'rectangle', {}],
  ['fillet', 'fillet', { radius: 0.5 }],
  ['project', 'project', { origin: [0, 0, 3] }, [0]],
  ['fit', 'arcs', { method: 'arcs', tolerance: 1e-3 }, [0]],
  ['repair', 'repair', {}, [32]],
  ['simplify', 'simplify', { tolerance: 0.3 }],
]

// Defaults are written out, so that the fixture also holds the name of every parameter that has one.
const modelled = projectOf(
  steps.map(([id, name, values, reads]) => [id, name, resolveValues(operationNamed(id).parameters, values), reads]),
)
const { project, results, view } = projectOfEveryShape()
const whole: Project = {
  ...project,
  features: [...project.features, ...modelled.project.features],
  layers: [{ name: 'Hull', hidden: true, locked: true, color: '#0080ff' }],
  dimensions: [
    {
      kind: 'distance',
      anchors: [{ point: [0, 0, 0] }, { point: [0, 0, 5], on: { feature: 'f2', id: '1' } }],
      offset: [1, 0, 0],
    },
  ],
  backdrops: [
    { name: 'Plan', image: 'data:image/png;base64,', axis: 2, origin: [0, 0, 0], size: [4, 3], opacity: 0.5 },
  ],
}
const [offset, split] = ['offset', 'split'].map((name) => whole.features.find((each) => each.name === name)?.id ?? '')
const last = (feature: string): { feature: string; id: string } => ({
  feature,
  id: modelled.results[feature].objects.at(-1)?.id ?? '',
})
const named = updateObjects(whole, [last(split)], () => ({
  name: 'Keel',
  layer: 'Hull',
  color: '#ff0080',
  visible: false,
}))
const bytes = writeProject({
  project: updateObjects(named, [last(offset)], () => ({ placement: translation([0, 0, 7]) })),
  results: { ...results, ...modelled.results },
  view,
})
const folder = new URL('../core/project/fixtures/', import.meta.url)
mkdirSync(folder, { recursive: true })
// A fixture stands for files that users have, so it is never replaced.
writeFileSync(new URL(`version-${PROJECT_VERSION}.osculant`, folder), bytes, { flag: 'wx' })
