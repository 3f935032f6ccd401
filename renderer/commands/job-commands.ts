/** What people come to do. A job takes the selection if that suits it, and else asks for files and starts on those. */
import { kindOf, type ShapeKind } from '../../core/geometry/shapes.ts'
import type { Values } from '../../core/operations/parameters.ts'
import { operationNamed } from '../../core/operations/table.ts'
import { useImporting } from '../stores/importing.ts'
import { useModelling } from '../stores/modelling.ts'
import { useNotices } from '../stores/notices.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import type { Command } from './command.ts'

interface Job {
  id: string
  label: string
  /** What to bring, as a phrase. */
  needs: string
  /** The kinds that each of its inputs may have, in order. More of the last may follow. */
  slots: ShapeKind[][]
  operation: string
  parameters?: Values
}

const jobs: Job[] = [
  {
    id: 'smooth',
    label: 'Points to a fair curve',
    needs: 'a list of measured points',
    slots: [['curve']],
    operation: 'fit',
    parameters: { method: 'smooth' },
  },
  {
    id: 'arcs',
    label: 'Drawing to lines and arcs',
    needs: 'a drawing or an outline',
    slots: [['curve']],
    operation: 'fit',
    parameters: { method: 'arcs' },
  },
  {
    id: 'loft',
    label: 'Sections to a solid',
    needs: 'two or more airfoils or closed sections',
    slots: [['curve'], ['curve']],
    operation: 'loft',
    parameters: { cap: true },
  },
  { id: 'skin', label: 'Scan to CAD', needs: 'a mesh', slots: [['mesh']], operation: 'fit' },
  {
    id: 'check',
    label: 'Check a scan against its part',
    needs: 'a scan and its part',
    slots: [
      ['mesh', 'cloud'],
      ['solid', 'surface', 'mesh'],
    ],
    operation: 'align',
  },
  {
    id: 'curve',
    label: 'Curve a solver’s mesh',
    needs: 'a Gmsh mesh and its part',
    slots: [
      ['curved-mesh', 'mesh'],
      ['solid', 'surface', 'curve'],
    ],
    operation: 'curve-mesh',
  },
]

async function start({ label, needs, slots, operation, parameters }: Job): Promise<void> {
  const [project, selection] = [useProject(), useSelection()]
  const slotOf = (kind: ShapeKind): number => slots.findIndex((kinds) => kinds.includes(kind))
  const kinds = (): ShapeKind[] => selection.objects.map(({ shape }) => kindOf(shape))
  const isReady = (): boolean =>
    kinds().length >= slots.length && kinds().every((kind, k) => slots[Math.min(k, slots.length - 1)].includes(kind))
  const sorted = (objects: typeof selection.objects): void =>
    selection.selectObjects(objects.toSorted((a, b) => slotOf(kindOf(a.shape)) - slotOf(kindOf(b.shape))))

  const begun = kinds().every((kind) => slotOf(kind) >= 0) ? selection.objects : []
  if (begun.length > 0) sorted(begun)
  if (!isReady()) {
    const before = new Set(project.features.map(({ id }) => id))
    await useImporting().chooseGeometry()
    const added = project.features
      .filter(({ id }) => !before.has(id))
      .flatMap(({ id }) => project.objectsOf({ feature: id }))
    if (added.length === 0) return
    // Airfoils come selected in the order of the span.
    sorted([...begun, ...(selection.objects.length === added.length ? selection.objects : added)])
  }
  if (isReady())
    return useModelling().apply(operationNamed(operation), parameters, operation === 'align' ? 'inspect' : 'properties')
  useNotices().tell('info', `${label} needs ${needs}`, [
    'Choose the job again to add a file, or select what it needs first.',
  ])
}

export const jobCommands = (): Command[] =>
  jobs.map((job) => ({
    id: `job.${job.id}`,
    label: `${job.label}…`,
    help: `Starts from ${job.needs}: selected, or from files.`,
    run: () => start(job),
  }))
