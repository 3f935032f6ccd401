import { computed, nextTick, reactive, type ComputedRef } from 'vue'
import { fullId } from '../../core/project/identity.ts'
import type { ModelObject } from '../../core/project/model.ts'
import type { Feature } from '../../core/project/project.ts'
import { featureMenu } from '../commands/menus.ts'
import { useCommands } from '../stores/commands.ts'
import { usePointEditing } from '../stores/point-editing.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useTools } from '../stores/tools.ts'
import { useView } from '../stores/view.ts'

/** More objects of one feature than this are picked in the viewport. */
const MOST_LISTED = 300

export interface TreeRow {
  key: string
  feature: Feature
  /** Present on the row of one of a feature's objects. */
  object?: ModelObject
  name: string
  count: number
  expanded: boolean
}

export interface Tree {
  rows: ComputedRef<TreeRow[]>
  toggle(row: TreeRow): void
  choose(row: TreeRow, event: MouseEvent | KeyboardEvent): void
  openMenu(row: TreeRow, event: MouseEvent): void
  onKey(row: TreeRow, event: KeyboardEvent): void
}

export function useTree(): Tree {
  const project = useProject()
  const selection = useSelection()
  const open = reactive(new Set<string>())

  const rows = computed(() =>
    project.features.flatMap((feature): TreeRow[] => {
      const objects = project.objectsOf({ feature: feature.id })
      const expanded =
        objects.length > 1 && (open.has(feature.id) || !!useView().renaming?.startsWith(fullId(feature.id, '')))
      const children = objects.slice(0, expanded ? MOST_LISTED : 0).map((object) => {
        return { key: fullId(feature.id, object.id), feature, object, name: object.name, count: 1, expanded: false }
      })
      return [{ key: feature.id, feature, name: feature.name, count: objects.length, expanded }, ...children]
    }),
  )

  const toggle = ({ key }: TreeRow): void => void (open.delete(key) || open.add(key))

  function leaveViewport(): void {
    useTools().finish()
    usePointEditing().active = undefined
  }

  function choose({ feature, object }: TreeRow, event: MouseEvent | KeyboardEvent): void {
    leaveViewport()
    selection.pick(feature.id, object?.id, event.shiftKey || event.ctrlKey || event.metaKey)
  }

  function openMenu(row: TreeRow, event: MouseEvent): void {
    leaveViewport()
    if (!selection.has(row.feature.id, row.object?.id)) selection.pick(row.feature.id, row.object?.id)
    useCommands().context = { layout: featureMenu, x: event.clientX, y: event.clientY }
  }

  function onKey(row: TreeRow, event: KeyboardEvent): void {
    const index = rows.value.findIndex(({ key }) => key === row.key)
    const next = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: rows.value.length - 1 }[event.key]
    if (next !== undefined) {
      const list = (event.currentTarget as HTMLElement).parentElement
      if (rows.value[next] && !event.ctrlKey && !event.metaKey) choose(rows.value[next], event)
      void nextTick(() => (list?.children[next] as HTMLElement | undefined)?.focus())
    } else if (event.key === ' ' || event.key === 'Enter') choose(row, event)
    else if (event.key === (row.expanded ? 'ArrowLeft' : 'ArrowRight') && row.count > 1) toggle(row)
    else return
    event.preventDefault()
  }

  return { rows, toggle, choose, openMenu, onKey }
}
