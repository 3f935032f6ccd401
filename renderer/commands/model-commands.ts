import {
  Circle,
  GitCommitHorizontal,
  Layers,
  Link,
  PenTool,
  Ruler,
  Shell,
  Sigma,
  Spline,
  SquareFunction,
  Torus,
  Tornado,
} from 'lucide-vue-next'
import type { Component } from 'vue'
import { operations } from '../../core/operations/table.ts'
import { useModelling } from '../stores/modelling.ts'
import { useTools } from '../stores/tools.ts'
import type { Command } from './command.ts'

export const operationIcons: Record<string, Component | undefined> = {
  circle: Circle,
  helix: Tornado,
  'formula-curve': SquareFunction,
  'formula-surface': Sigma,
  torus: Torus,
  refine: GitCommitHorizontal,
  fit: Spline,
  sweep: Shell,
  loft: Layers,
  join: Link,
}

const operationShortcuts: Record<string, string[] | undefined> = {
  fit: ['Shift+F'],
  refine: ['Shift+R'],
  duplicate: ['Mod+D'],
  join: ['J'],
}

/** The tools, and under "op." and its id each operation that the window adds as a feature. */
export function modelCommands(): Command[] {
  const modelling = useModelling()
  const tools = useTools()
  const toolCommand = (name: 'draw' | 'measure'): Pick<Command, 'id' | 'checked' | 'transparent' | 'run'> => ({
    id: name,
    checked: tools.tool?.name === name,
    transparent: true,
    run: () => tools.start(name),
  })
  return [
    {
      ...toolCommand('draw'),
      label: 'Draw curve',
      help: 'Click or type the points of a smooth curve.',
      shortcuts: ['D'],
      icon: PenTool,
    },
    {
      ...toolCommand('measure'),
      label: 'Measure distance',
      help: 'The distance between two points.',
      shortcuts: ['M'],
      icon: Ruler,
    },
    ...operations
      .filter(({ id }) => !['data', 'move', 'rotate', 'scale'].includes(id))
      .map((operation) => ({
        id: `op.${operation.id}`,
        label: operation.label,
        help: operation.inputs ? `${operation.help} Select ${operation.inputs.prompt}.` : operation.help,
        shortcuts: operationShortcuts[operation.id],
        icon: operationIcons[operation.id],
        run: () => modelling.apply(operation),
      })),
  ]
}
