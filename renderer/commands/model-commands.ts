import {
  Circle,
  GitCommitHorizontal,
  Layers,
  Link,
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
import { regionTool } from '../tools/region.ts'
import { toolOf } from '../tools/table.ts'
import type { Command } from './command.ts'

const operationIcons: Record<string, Component | undefined> = {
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
  polyline: ['L'],
  offset: ['Shift+O'],
  trim: ['Shift+T'],
}

/** Under "op." and its id each operation that the window adds as a feature. */
export function modelCommands(): Command[] {
  const modelling = useModelling()
  const tools = useTools()
  return [
    {
      id: 'fit-region',
      label: 'Fit a region',
      help: 'Click an outline on a mesh or cloud, and lay one surface over what is within it.',
      run: () => tools.start('fit-region', regionTool),
    },
    ...operations
      .filter(({ id }) => !['data', 'move', 'rotate', 'scale'].includes(id))
      .map((operation) => ({
        id: `op.${operation.id}`,
        label: operation.label,
        help: operation.inputs ? `${operation.help} Select ${operation.inputs.prompt}.` : operation.help,
        shortcuts: operationShortcuts[operation.id],
        icon: operationIcons[operation.id],
        run() {
          const make = toolOf(operation)
          if (make) tools.start(`op.${operation.id}`, make)
          else modelling.apply(operation)
        },
      })),
  ]
}
