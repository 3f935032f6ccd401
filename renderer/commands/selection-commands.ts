import { Axis3d, Move3d } from 'lucide-vue-next'
import { DEFAULT_LAYER, isLocked } from '../../core/project/model.ts'
import { useGumball } from '../stores/gumball.ts'
import { useLayers } from '../stores/layers.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import type { Command } from './command.ts'

/** Selecting, and placing what is selected. Move, Rotate and Scale change placements, and add no feature. */
export function selectionCommands(): Command[] {
  const project = useProject()
  const selection = useSelection()
  const gumball = useGumball()
  const layers = useLayers()
  const enabled = selection.ids.length > 0
  const invert = (): void =>
    selection.selectObjects(
      project.shown.filter((each) => !selection.has(each.feature, each.id) && !isLocked(project.present, each)),
    )
  return [
    { id: 'select-all', label: 'Select all', shortcuts: ['Mod+A'], run: () => selection.take(project.shown) },
    { id: 'select-none', label: 'Select none', enabled, run: () => selection.select([]) },
    { id: 'select-inverse', label: 'Invert selection', run: invert },
    {
      id: 'select-layer',
      label: 'Select the same layer',
      shortcuts: ['Shift+L'],
      enabled,
      run: () => layers.select(selection.objects.map(({ layer = DEFAULT_LAYER }) => layer)),
    },
    {
      id: 'op.move',
      label: 'Move',
      help: 'Move the selection by a typed offset. What is built on it follows.',
      shortcuts: ['G'],
      icon: Move3d,
      run: () => gumball.ask({ action: 'move' }),
    },
    {
      id: 'op.rotate',
      label: 'Rotate',
      help: 'Turn the selection about the gumball, in the construction plane.',
      shortcuts: ['R'],
      run: () => gumball.ask({ action: 'rotate' }),
    },
    {
      id: 'op.scale',
      label: 'Scale',
      help: 'Scale the selection about the gumball, by one factor or by three.',
      shortcuts: ['S'],
      run: () => gumball.ask({ action: 'scale' }),
    },
    {
      id: 'gumball',
      label: 'Gumball',
      help: 'Handles that move, rotate and scale the selection.',
      shortcuts: ['Shift+G'],
      icon: Axis3d,
      checked: gumball.enabled,
      run: () => (gumball.enabled = !gumball.enabled),
    },
  ]
}
