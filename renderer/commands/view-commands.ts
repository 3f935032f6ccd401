import { Box, ChartSpline, Crosshair, Grid3x3, Magnet, Maximize, Scissors, Search, SunMoon } from 'lucide-vue-next'
import { fieldLabels } from '../panels/inspect/fields.ts'
import { useDisplays } from '../stores/displays.ts'
import { useSection } from '../stores/section.ts'
import { useSelection } from '../stores/selection.ts'
import { useView, type Settings, type Tab, type Toggle } from '../stores/view.ts'
import { standardViews } from '../viewport/panes.ts'
import type { Command } from './command.ts'

const toggles: (Partial<Command> & { id: Toggle; label: string })[] = [
  { id: 'grid', label: 'Grid', icon: Grid3x3 },
  { id: 'points', label: 'Points and corners', shortcuts: ['P'] },
  { id: 'tangents', label: 'Tangents', shortcuts: ['T'] },
  { id: 'nodes', label: 'Nodes', shortcuts: ['N'] },
  { id: 'controlPolygon', label: 'Control polygons', shortcuts: ['Shift+P'] },
  { id: 'wireframe', label: 'Wireframe', shortcuts: ['W'] },
  { id: 'comb', label: 'Curvature comb', help: 'On the selected curves.', shortcuts: ['K'], icon: ChartSpline },
  { id: 'zebra', label: 'Zebra stripes', shortcuts: ['Shift+Z'] },
  { id: 'normals', label: 'Normals' },
  { id: 'dimensions', label: 'Show dimensions' },
  { id: 'snapGrid', label: 'Snap to grid', help: 'Hold Alt to suspend snapping.', icon: Magnet },
  {
    id: 'snapPoints',
    label: 'Snap to objects',
    help: 'Ends, middles, centres, crossings and vertices. Hold Alt to suspend snapping.',
    icon: Crosshair,
  },
]

const tabs: [Tab, string][] = [
  ['properties', 'Properties'],
  ['inspect', 'Figures and report'],
  ['compare', 'Compare methods'],
]

export function viewCommands(): Command[] {
  const view = useView()
  const { settings } = view
  const section = useSection()
  const selection = useSelection()
  const { frame } = useDisplays()
  const commands: Command[] = [
    {
      id: 'fit-view',
      label: 'Zoom to fit',
      shortcuts: ['A', 'Home'],
      icon: Maximize,
      run: () => view.inEachPane(() => frame()),
    },
    {
      id: 'fit-selection',
      label: 'Zoom to selection',
      shortcuts: ['F'],
      enabled: selection.ids.length > 0,
      run: () => view.inEachPane(() => frame(selection.ids)),
    },
    ...standardViews.map(([label, from, shortcut]) => ({
      id: `view.${label.toLowerCase()}`,
      label: `${label} view`,
      shortcuts: [shortcut],
      run: () => view.lookFrom(from),
    })),
    {
      id: 'orthographic',
      label: 'Orthographic',
      help: 'A parallel projection in place of perspective.',
      shortcuts: ['5'],
      icon: Box,
      checked: view.orthographic,
      run: () => view.moveCamera((rig) => (rig.orthographic = !rig.orthographic)),
    },
    ...toggles.map((toggle) => ({
      ...toggle,
      checked: settings[toggle.id],
      run: () => (settings[toggle.id] = !settings[toggle.id]),
    })),
    ...['YZ', 'XZ', 'XY'].map((name, axis) => ({
      id: `plane.${axis}`,
      label: `Draw on ${name}`,
      checked: settings.planeAxis === axis,
      run: () => (settings.planeAxis = axis),
    })),
    ...Object.entries(fieldLabels).map(([name, label]) => ({
      id: `field.${name}`,
      label: name === 'none' ? 'No colour map' : `${label} map`,
      checked: settings.field === name,
      run: () => (settings.field = name as Settings['field']),
    })),
    {
      id: 'section',
      label: 'Section plane',
      help: 'Clip the view, and turn the cut into curves.',
      icon: Scissors,
      checked: settings.section,
      run: section.toggle,
    },
    ...tabs.map(([tab, label], index) => ({
      id: `tab.${tab}`,
      label,
      shortcuts: [`Alt+${index + 1}`],
      run: () => (view.tab = tab),
    })),
    {
      id: 'theme',
      label: 'Dark theme',
      icon: SunMoon,
      checked: view.theme === 'dark',
      run: () => (view.theme = view.theme === 'dark' ? 'light' : 'dark'),
    },
    {
      id: 'palette',
      label: 'Find a command…',
      shortcuts: ['Mod+K', 'Mod+Shift+P'],
      icon: Search,
      run: () => (view.dialog = 'palette'),
    },
    { id: 'shortcuts', label: 'Mouse and keys', shortcuts: ['F1'], run: () => (view.dialog = 'shortcuts') },
  ]
  return commands.map((command) => ({ ...command, transparent: true }))
}
