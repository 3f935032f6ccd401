import { focusNextRegion } from '../panels/focus.ts'
import { useBoxSelection } from '../stores/box-selection.ts'
import { useCommands } from '../stores/commands.ts'
import { useGumball } from '../stores/gumball.ts'
import { useInputEditing } from '../stores/input-editing.ts'
import { currentPointSet } from '../stores/point-set.ts'
import { useSelection } from '../stores/selection.ts'
import { useTools } from '../stores/tools.ts'
import { shortcutOf, typesCharacter } from './command.ts'

/** Keys that mean something only while a tool or a drag has the pointer. Whether this was one. */
function toolKey(shortcut: string): boolean {
  const tools = useTools()
  const axis = ['X', 'Y', 'Z'].indexOf(shortcut)
  if (!tools.tool && !tools.drag) return false
  if (shortcut === 'Escape') tools.cancel()
  else if (axis >= 0) tools.toggleAxis(axis)
  else if (shortcut === 'Enter') tools.confirm()
  else if (shortcut === 'C' && tools.tool?.closes) tools.finish(true)
  else if (shortcut === 'Backspace' && tools.tool) tools.tool.back?.()
  else return false
  return true
}

/** A drag of the gumball or of a box takes every key, so that nothing changes under it. Whether there is one. */
function dragKey(shortcut: string): boolean {
  const [gumball, boxing] = [useGumball(), useBoxSelection()]
  if (!gumball.drag && !boxing.box) return false
  if (shortcut === 'C') gumball.toggleCopy()
  else if (shortcut.endsWith('Escape')) [gumball, boxing].forEach((each) => each.cancel())
  return true
}

/** Escape undoes one thing at a time, the innermost first. */
function backOut(): void {
  const [gumball, inputs, points] = [useGumball(), useInputEditing(), currentPointSet()]
  if (gumball.typing) gumball.cancel()
  else if (inputs.picking !== undefined) inputs.picking = undefined
  else if (points?.chosen.length) points.choose([])
  else useSelection().select([])
}

const forPopups = new WeakSet<KeyboardEvent>()

/** Runs before anything else sees a key. By the time that it bubbles up, the menu that it closed is gone. */
export function notePopups(event: KeyboardEvent): void {
  if (document.querySelector('[role=menu], [role=dialog]')) forPopups.add(event)
}

/** The window's keys. Dialogs and open menus keep theirs, and a text field all but those with Mod, Alt or a function key. */
export function onKeyDown(event: KeyboardEvent): void {
  const target = event.target as HTMLElement
  if (event.defaultPrevented || forPopups.has(event)) return
  const shortcut = shortcutOf(event)
  if (dragKey(shortcut)) return event.preventDefault()
  const field = target.closest<HTMLInputElement>(
    'input:not([type=checkbox], [type=range], [type=color]), textarea, select',
  )
  if (field && typesCharacter(event)) return
  const idleField = field?.dataset.passKeys !== undefined && field.value === '' && !/^[\d.@-]$/.test(event.key)
  if (field && !idleField && (!/^(Mod\+|Alt\+\d|F\d)/.test(shortcut) || shortcut === 'Mod+A')) return
  const commands = useCommands()
  const command = commands.all.find(({ shortcuts }) => shortcuts?.includes(shortcut))
  if (event.key === 'F6') {
    event.preventDefault()
    focusNextRegion(event.shiftKey ? -1 : 1)
  } else if (toolKey(shortcut)) event.preventDefault()
  else if (shortcut === 'Escape') backOut()
  else if (command) {
    event.preventDefault()
    if (!idleField) field?.blur()
    commands.run(command.id)
  }
}
