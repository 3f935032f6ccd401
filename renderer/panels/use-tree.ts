import { computed, nextTick, reactive, ref, watch, type ComputedRef, type Ref } from 'vue'
import type { ModelObject } from '../../core/project/model.ts'
import { featureMenu } from '../commands/menus.ts'
import { useCommands } from '../stores/commands.ts'
import { currentPointSet } from '../stores/point-set.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useTools } from '../stores/tools.ts'
import { useView } from '../stores/view.ts'
import {
  indexAt,
  indexOf,
  listingOf,
  objectsBetween,
  ROW_HEIGHT,
  rowAt,
  type Listing,
  type TreeRow,
} from './tree-rows.ts'

/** Rows beyond each edge of the list that are in the page. */
const SPARE_ROWS = 6

export interface Tree {
  filter: Ref<string>
  listing: ComputedRef<Listing>
  /** Those in sight. */
  rows: ComputedRef<TreeRow[]>
  /** The index of the row that Tab stops at. */
  tabStop: ComputedRef<number>
  measure(): void
  toggle(row: TreeRow): void
  choose(row: TreeRow, event: MouseEvent | KeyboardEvent): void
  chooseAll(): void
  openMenu(row: TreeRow, event: MouseEvent): void
  onKey(row: TreeRow, event: KeyboardEvent): void
}

export function useTree(scroller: Readonly<Ref<HTMLElement | null>>): Tree {
  const project = useProject()
  const selection = useSelection()
  const view = useView()
  const open = reactive(new Set<string>())
  const filter = ref('')
  const sight = reactive({ top: 0, height: 1000 })
  /** Where a range starts, and the row last chosen. */
  let anchor: TreeRow | undefined
  const cursor = ref(0)

  const listing = computed(() => {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean)
    const matches = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word))
    const parts = project.features.flatMap((feature) => {
      const objects = project.objectsOf({ feature: feature.id })
      const found =
        words.length > 0 && !matches(feature.name)
          ? objects.filter(({ name, layer = '' }) => matches(`${name} ${layer}`))
          : undefined
      if (found?.length === 0) return []
      const children = objects.length > 1 ? (found ?? (open.has(feature.id) ? objects : [])) : []
      const result = project.outdated.has(feature.id) ? undefined : project.results[feature.id]
      const note = result?.error ?? (result?.cancelled && 'Cancelled. This is its last result, from before the change.')
      return {
        feature,
        count: objects.length,
        children,
        filtered: !!found && children.length > 0,
        note: note || undefined,
      }
    })
    return listingOf(parts)
  })

  const inSight = computed(() => [sight.top, sight.top + sight.height].map((top) => indexAt(listing.value, top)))
  const rows = computed(() => {
    const [first, last] = [Math.max(0, inSight.value[0] - SPARE_ROWS), inSight.value[1] + SPARE_ROWS]
    return Array.from({ length: last - first + 1 }, (_, at) => rowAt(listing.value, first + at)).filter((row) => !!row)
  })
  const tabStop = computed(() =>
    rows.value.some(({ index }) => index === cursor.value) ? cursor.value : inSight.value[0],
  )

  function measure(): void {
    if (scroller.value) Object.assign(sight, { top: scroller.value.scrollTop, height: scroller.value.clientHeight })
  }

  async function reveal(index: number | undefined): Promise<void> {
    const row = index === undefined ? undefined : rowAt(listing.value, index)
    if (!row) return
    cursor.value = row.index
    if (row.top >= sight.top && row.top + ROW_HEIGHT <= sight.top + sight.height) return
    await nextTick()
    scroller.value?.scrollTo({ top: row.top < sight.top ? row.top : row.top + 2 * ROW_HEIGHT - sight.height })
    measure()
  }

  // What is picked in the view is brought into sight.
  watch(
    () => selection.references,
    (references) => {
      const last = references.at(-1)
      if (!last || (last.objects?.length ?? 1) > 1 || scroller.value?.contains(document.activeElement)) return
      void reveal(indexOf(listing.value, last.feature, last.objects?.at(-1)))
    },
  )
  watch(
    () => view.renaming,
    (key) => {
      if (!key) return
      const [feature, ...object] = key.split('/')
      if (object.length > 0) open.add(feature)
      if (indexOf(listing.value, feature) === undefined) filter.value = ''
      void reveal(indexOf(listing.value, feature, object.join('/')))
    },
  )

  const toggle = ({ key }: TreeRow): void => void (open.delete(key) || open.add(key))
  const folded = (feature: string): ModelObject[] => project.objectsOf(selection.referenceTo(feature))

  function leaveViewport(): void {
    useTools().finish()
    currentPointSet()?.choose([])
  }

  /** Shift takes a range, and Ctrl adds or takes out. */
  function choose(row: TreeRow, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
    leaveViewport()
    cursor.value = row.index
    const adding = ctrlKey || metaKey
    const kept = anchor && selection.has(anchor.feature.id, anchor.object?.id)
    const last = selection.references.at(-1)
    const start =
      anchor && kept
        ? indexOf(listing.value, anchor.feature.id, anchor.object?.id)
        : last && indexOf(listing.value, last.feature, last.objects?.at(-1))
    if (shiftKey && start !== undefined) {
      anchor = rowAt(listing.value, start)
      return selection.take(objectsBetween(listing.value, start, row.index, folded), adding ? 'add' : 'replace')
    }
    anchor = row
    const children = row.filtered && listing.value.sections.find(({ index }) => index === row.index)?.children
    if (children) selection.take(children, adding ? 'add' : 'replace')
    else selection.pick(row.feature.id, row.object?.id, adding)
  }

  const chooseAll = (): void => selection.take(objectsBetween(listing.value, 0, listing.value.length - 1, folded))

  function openMenu(row: TreeRow, event: MouseEvent): void {
    leaveViewport()
    if (!selection.has(row.feature.id, row.object?.id)) selection.pick(row.feature.id, row.object?.id)
    useCommands().context = { layout: featureMenu, x: event.clientX, y: event.clientY }
  }

  async function goTo(index: number, event: KeyboardEvent): Promise<void> {
    const row = rowAt(listing.value, Math.max(0, Math.min(index, listing.value.length - 1)))
    if (row && !event.ctrlKey && !event.metaKey) choose(row, event)
    await reveal(row?.index)
    await nextTick()
    scroller.value?.querySelector<HTMLElement>('[role=treeitem][tabindex="0"]')?.focus()
  }

  function onKey(row: TreeRow, event: KeyboardEvent): void {
    const page = Math.floor(sight.height / ROW_HEIGHT)
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[event.key]
    if (step !== undefined) void goTo(row.index + step, event)
    else if (event.key === ' ' || event.key === 'Enter') choose(row, event)
    else if (event.key === (row.expanded ? 'ArrowLeft' : 'ArrowRight') && row.count > 1) toggle(row)
    else return
    event.preventDefault()
  }

  return { filter, listing, rows, tabStop, measure, toggle, choose, chooseAll, openMenu, onKey }
}
