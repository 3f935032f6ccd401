import type { FileFilter } from './host.ts'

interface PickerOptions {
  types: { description: string; accept: Record<string, string[]> }[]
  multiple?: boolean
  suggestedName?: string
}

declare global {
  interface Window {
    showOpenFilePicker?(options: PickerOptions): Promise<FileSystemFileHandle[]>
    showSaveFilePicker?(options: PickerOptions): Promise<FileSystemFileHandle>
  }
}

/** Nobody can cancel a dialog within this many milliseconds, so a quicker refusal means that none was shown. */
const QUICKEST_CANCEL = 300
const DOWNLOAD_TIME = 60_000

const dotted = ({ extensions }: FileFilter): string[] => extensions.filter((end) => end !== '*').map((end) => `.${end}`)

const pickerTypes = (filters: FileFilter[]): PickerOptions['types'] =>
  filters
    .filter((filter) => dotted(filter).length > 0)
    .map((filter) => ({ description: filter.name, accept: { 'application/x-osculant': dotted(filter) } }))

/** The File System Access dialogs are missing from Firefox and Safari, and abort in a headless or remote-driven browser. */
async function tryPicker<Choice>(show: () => Promise<Choice> | undefined): Promise<Choice | 'cancelled' | 'absent'> {
  if (navigator.webdriver) return 'absent'
  const start = performance.now()
  try {
    return (await show()) ?? 'absent'
  } catch (error) {
    const wasShown = (error as Error).name === 'AbortError' && performance.now() - start > QUICKEST_CANCEL
    return wasShown ? 'cancelled' : 'absent'
  }
}

function chooseByInput(filters: FileFilter[]): Promise<File[]> {
  const accept = filters.some(({ extensions }) => extensions.includes('*')) ? '' : filters.flatMap(dotted).join()
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true, hidden: true, accept })
  document.body.append(input)
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => {
      resolve([...(input.files ?? [])])
      input.remove()
    }
    input.click()
  })
}

/** Handles, where the browser can write files back, and plain files elsewhere. */
export async function chooseToOpen(filters: FileFilter[]): Promise<(FileSystemFileHandle | File)[]> {
  const choice = await tryPicker(() => window.showOpenFilePicker?.({ multiple: true, types: pickerTypes(filters) }))
  return choice === 'absent' ? chooseByInput(filters) : choice === 'cancelled' ? [] : choice
}

export const hasSaveDialog = (): boolean => !!window.showSaveFilePicker && !navigator.webdriver

export function chooseToSave(
  suggestedName: string,
  filters: FileFilter[],
): Promise<FileSystemFileHandle | 'cancelled' | 'absent'> {
  return tryPicker(() => window.showSaveFilePicker?.({ suggestedName, types: pickerTypes(filters) }))
}

export function download(file: File): void {
  const href = URL.createObjectURL(file)
  Object.assign(document.createElement('a'), { href, download: file.name }).click()
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME)
}
