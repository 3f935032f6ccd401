import { useAirfoils } from './airfoils.ts'
import { useImporting } from './importing.ts'
import { useNotices } from './notices.ts'
import { useView } from './view.ts'

/** Whether a dialog has the window. Native menus know nothing of the page's dialogs, so commands must ask. */
export const isModal = (): boolean =>
  !!(
    useNotices().question ||
    useImporting().request ||
    useImporting().optionsRequest ||
    useAirfoils().request ||
    useView().dialog
  )
