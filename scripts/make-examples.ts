/** Writes resources/examples: each project with its results, and the index that the window lists them from. */
import { mkdirSync, writeFileSync } from 'node:fs'
import { outlineOf } from '../core/engine/view/outline.ts'
import { isCurve } from '../core/geometry/shapes.ts'
import { updateFeatures } from '../core/project/edits.ts'
import { writeProject } from '../core/project/project-file.ts'
import { exampleGroups, type Example } from './example-recipes.ts'
import { projectOf } from './steps.ts'
import { loadKernel } from '../core/solid/kernel.ts'

const folder = new URL('../resources/examples/', import.meta.url)

function write({ steps, ...example }: Example): object {
  const { results, ...computed } = projectOf(steps)
  let { project } = computed
  const last = project.features[steps.length - 1]
  const shapes = results[last.id].objects.map(({ shape }) => shape)
  // A sheet and what stands for it would flicker through each other.
  if (['fit', 'curve-mesh'].includes(last.operation) && !shapes.some(isCurve)) {
    const earlier = project.features.slice(0, -1).map(({ id }) => id)
    project = updateFeatures(project, earlier, { visible: false })
  }
  writeFileSync(new URL(example.file, folder), writeProject({ project, results, view: {} }))
  return { ...example, outline: outlineOf(shapes, 150) }
}

await loadKernel()
mkdirSync(folder, { recursive: true })
const index = exampleGroups.map(({ title, examples }) => ({ title, examples: examples.map(write) }))
writeFileSync(new URL('index.json', folder), `${JSON.stringify(index, undefined, 2)}\n`)
