import { FileDown, FileUp, FolderOpen, Save } from 'lucide-vue-next'
import { host } from '../services.ts'
import { useDocument } from '../stores/document.ts'
import { useExporting } from '../stores/exporting.ts'
import { useImporting } from '../stores/importing.ts'
import { useProject } from '../stores/project.ts'
import { useView } from '../stores/view.ts'
import type { Command } from './command.ts'

export function fileCommands(): Command[] {
  const document = useDocument()
  const importing = useImporting()
  const view = useView()
  return [
    // A browser keeps Ctrl+N for itself.
    { id: 'new', label: 'New project', shortcuts: [host.setMenus ? 'Mod+N' : 'Alt+N'], run: document.startNew },
    { id: 'open', label: 'Open…', shortcuts: ['Mod+O'], icon: FolderOpen, run: importing.chooseAny },
    { id: 'examples', label: 'Open example…', run: () => (view.dialog = 'examples') },
    ...document.recent.map((target, index) => ({
      id: `recent.${index}`,
      label: target.name,
      help: 'Open this recent file.',
      run: () => importing.receive(host.openRecent(target).then((file) => [file])),
    })),
    { id: 'save', label: 'Save', shortcuts: ['Mod+S'], icon: Save, run: () => document.save() },
    { id: 'save-as', label: 'Save as…', shortcuts: ['Mod+Shift+S'], run: () => document.save(true) },
    {
      id: 'import',
      label: 'Import…',
      help: 'Add points, an airfoil, a drawing or a mesh to this project.',
      shortcuts: ['Mod+I'],
      icon: FileDown,
      run: importing.chooseGeometry,
    },
    {
      id: 'import-with-options',
      label: 'Import with Options…',
      help: "Choose a file's units, an SVG's pixel size, a DXF's paper space or a map's projection as it comes in.",
      run: importing.chooseWithOptions,
    },
    {
      id: 'export',
      label: 'Export…',
      help: 'Write geometry for another program.',
      shortcuts: ['Mod+E'],
      icon: FileUp,
      enabled: useProject().features.length > 0,
      run: () => (view.dialog = 'export'),
    },
    { id: 'export-view', label: 'Export view as PNG…', run: useExporting().exportPicture },
  ]
}
