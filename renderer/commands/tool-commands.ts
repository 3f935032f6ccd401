import { Grid2x2, PenTool, Ruler, Waypoints } from 'lucide-vue-next'
import { host } from '../services.ts'
import { pictureFilter, useBackdrops } from '../stores/backdrops.ts'
import { useControlPoints } from '../stores/control-points.ts'
import { useDimensions } from '../stores/dimensions.ts'
import { useNotices } from '../stores/notices.ts'
import { useTools } from '../stores/tools.ts'
import { useView } from '../stores/view.ts'
import { dimensionTool } from '../tools/dimension.ts'
import { drawTool } from '../tools/draw.ts'
import { measureTool } from '../tools/measure.ts'
import { scalePictureTool } from '../tools/scale-picture.ts'
import type { ToolMaker } from '../tools/tool.ts'
import type { Command } from './command.ts'

async function choosePicture(): Promise<void> {
  await useNotices().attempt('Reading the picture', 'The picture was not added', async () => {
    const [file] = await host.chooseFiles([pictureFilter])
    if (!file) return
    await useBackdrops().add(file)
    useTools().start('scale-picture', scalePictureTool)
  })
}

/** The tools that are no operations, and the aids to working by hand. */
export function toolCommands(): Command[] {
  const [tools, view, controls, backdrops, dimensions] = [
    useTools(),
    useView(),
    useControlPoints(),
    useBackdrops(),
    useDimensions(),
  ]
  const tool = (id: string, make: ToolMaker): Pick<Command, 'id' | 'transparent' | 'run'> => ({
    id,
    transparent: true,
    run: () => tools.start(id, make),
  })
  return [
    {
      ...tool('draw', (done) => drawTool('Curve', done)),
      label: 'Draw curve',
      help: 'Click or type the points of a smooth curve.',
      shortcuts: ['D'],
      icon: PenTool,
      checked: tools.name === 'draw',
    },
    {
      ...tool('measure', measureTool),
      label: 'Measure distance',
      help: 'The distance between two points.',
      shortcuts: ['M'],
      icon: Ruler,
      checked: tools.name === 'measure',
    },
    ...(['distance', 'angle', 'radius'] as const).map((kind) => ({
      ...tool(`dimension.${kind}`, (done) => ((view.settings.dimensions = true), dimensionTool(kind, done))),
      label: `${kind[0].toUpperCase()}${kind.slice(1)} dimension`,
      help: 'A measure that stays in the view, and follows its objects.',
      shortcuts: kind === 'distance' ? ['Shift+M'] : undefined,
    })),
    {
      id: 'clear-dimensions',
      label: 'Delete all dimensions',
      enabled: dimensions.all.length > 0,
      run: dimensions.clear,
    },
    {
      id: 'control-points',
      label: 'Edit control points',
      help: 'Drag the control points of the selected spline, polyline or B-spline surface.',
      shortcuts: ['E', 'F10'],
      icon: Waypoints,
      checked: controls.enabled,
      run: () => (controls.enabled = !controls.enabled),
    },
    {
      id: 'four-views',
      label: 'Four views',
      help: 'Top, perspective, front and right at once.',
      shortcuts: ['4'],
      icon: Grid2x2,
      checked: view.fourViews,
      transparent: true,
      run: view.toggleFourViews,
    },
    {
      id: 'add-picture',
      label: 'Add picture…',
      help: 'Lay a picture on the construction plane, to trace it.',
      run: choosePicture,
    },
    {
      ...tool('scale-picture', scalePictureTool),
      label: 'Scale picture',
      help: 'Scale and move it by two of its points.',
      enabled: !!backdrops.current,
    },
    {
      id: 'remove-picture',
      label: 'Remove picture',
      enabled: !!backdrops.current,
      run: () => backdrops.current && backdrops.put('Remove picture', backdrops.current.axis),
    },
  ]
}
