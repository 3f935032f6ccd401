import { Redo2, Undo2 } from 'lucide-vue-next'
import { fullId } from '../../core/project/identity.ts'
import { shownOf } from '../../core/project/model.ts'
import { useModelling } from '../stores/modelling.ts'
import { usePointEditing } from '../stores/point-editing.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useTools } from '../stores/tools.ts'
import { useView } from '../stores/view.ts'
import type { Command } from './command.ts'

const lowered = (label?: string): string => (label ? ` ${label[0].toLowerCase()}${label.slice(1)}` : '')

function pointCommands(): Command[] {
  const editing = usePointEditing()
  const onActive = (act: (index: number) => void): Pick<Command, 'enabled' | 'run'> => ({
    enabled: editing.active !== undefined,
    run: () => editing.active !== undefined && act(editing.active),
  })
  return [
    { id: 'corner', label: 'Toggle corner', shortcuts: ['C'], ...onActive(editing.toggleCorner) },
    { id: 'insert-point', label: 'Insert point after', shortcuts: ['I'], ...onActive(editing.insertAfter) },
    {
      id: 'free-tangent',
      label: 'Free tangent',
      help: 'Estimate this tangent again.',
      ...onActive(editing.freeTangent),
    },
    {
      id: 'close',
      label: 'Open or close curve',
      shortcuts: ['O'],
      enabled: editing.canToggleClosed,
      run: editing.toggleClosed,
    },
  ]
}

export function editCommands(): Command[] {
  const project = useProject()
  const selection = useSelection()
  const modelling = useModelling()
  const editing = usePointEditing()
  const tools = useTools()
  const enabled = selection.ids.length > 0
  const hiding = project.features.filter(
    ({ id }) => shownOf(project.present, project.model.get(id)).length < project.objectsOf({ feature: id }).length,
  )
  return [
    {
      id: 'undo',
      label: `Undo${lowered(project.undoLabel)}`,
      shortcuts: ['Mod+Z'],
      icon: Undo2,
      enabled: !!project.undoLabel || !!tools.tool,
      transparent: true,
      run() {
        if (tools.tool?.points().length) return tools.tool.back?.()
        const [before, wasDragging] = [project.present, !!tools.drag]
        tools.cancel()
        if (!wasDragging && project.present === before) project.undo()
      },
    },
    {
      id: 'redo',
      label: `Redo${lowered(project.redoLabel)}`,
      shortcuts: ['Mod+Shift+Z', 'Mod+Y'],
      icon: Redo2,
      enabled: !!project.redoLabel,
      run: project.redo,
    },
    {
      id: 'delete',
      label: editing.active === undefined ? 'Delete' : 'Delete point',
      shortcuts: ['Delete', 'Backspace'],
      enabled,
      run: () => (editing.active === undefined ? modelling.removeSelected() : editing.remove(editing.active)),
    },
    {
      id: 'rename',
      label: 'Rename',
      shortcuts: ['F2'],
      enabled: !!selection.feature,
      run: () =>
        (useView().renaming =
          selection.references[0].objects?.length === 1
            ? fullId(selection.ids[0], selection.objects[0].id)
            : selection.ids[0]),
    },
    { id: 'hide', label: 'Hide or show', shortcuts: ['H'], enabled, run: modelling.toggleSelected },
    {
      id: 'show-all',
      label: 'Show all',
      shortcuts: ['Shift+H'],
      enabled: hiding.length > 0,
      run: modelling.showAll,
    },
    { id: 'recompute', label: 'Recompute', enabled, run: () => project.retry(selection.ids) },
    ...pointCommands(),
  ]
}
