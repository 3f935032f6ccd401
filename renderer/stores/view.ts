import { defineStore } from 'pinia'
import { computed, markRaw, reactive, ref, shallowRef, watch } from 'vue'
import type { FieldName } from '../../core/engine/view/field.ts'
import type { Vector } from '../../core/geometry/vector.ts'
import type { ViewState } from '../../core/project/project.ts'
import { CameraRig } from '../viewport/camera-rig.ts'
import { packPanes, panesAbout, PERSPECTIVE_PANE, unpackPanes, type Pane } from '../viewport/panes.ts'

export type Theme = 'light' | 'dark'
export type Tab = 'properties' | 'inspect' | 'compare'

const defaultSettings = {
  grid: true,
  points: true,
  tangents: false,
  nodes: true,
  controlPolygon: false,
  wireframe: false,
  comb: false,
  combScale: 1,
  zebra: false,
  zebraStripes: 16,
  /** In degrees from level. */
  zebraAngle: 0,
  normals: false,
  hairs: true,
  dimensions: true,
  /** The half-width of the deviation map's tolerance band; 0 to have it chosen. */
  band: 0,
  field: 'none' as FieldName | 'none',
  /** The axis at right angles to the construction plane: 0, 1 or 2. */
  planeAxis: 2,
  snapGrid: true,
  snapPoints: true,
  section: false,
  sectionNormal: [0, 0, 1] as Vector,
  /** The plane's distance from the origin, along its unit normal. */
  sectionOffset: 0,
}

export type Settings = typeof defaultSettings
export type Toggle = { [Name in keyof Settings]: Settings[Name] extends boolean ? Name : never }[keyof Settings]

const THEME_KEY = 'osculant.theme'

function startingTheme(): Theme {
  const kept = localStorage.getItem(THEME_KEY)
  if (kept === 'light' || kept === 'dark') return kept
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light'
}

/** How the project is shown. The camera and settings are saved with it, and are not undone. */
export const useView = defineStore('view', () => {
  const settings = reactive(structuredClone(defaultSettings))
  const theme = ref(startingTheme())
  /** The feature whose name is being edited in the tree. */
  const renaming = ref<string>()
  const rig = markRaw(new CameraRig())
  /** Counts the camera's moves. The rig is not reactive, so read this to follow it. */
  const moves = ref(0)
  const orthographic = computed(() => (void moves.value, rig.orthographic))
  /** The four views, or none. `rig` and `settings.planeAxis` stand for the active one, whose entry here is out of date. */
  const panes = shallowRef<Pane[]>([])
  const activePane = ref(0)
  const fourViews = computed(() => panes.value.length > 0)
  let canvasSize = [1, 1]
  const tab = ref<Tab>('properties')
  const dialog = ref<'palette' | 'export' | 'shortcuts' | 'examples'>()
  /** Gives the view as a PNG, once the viewport is up. */
  const snapshot = shallowRef<() => Promise<Uint8Array>>()
  /** Set to have the camera take in everything once it is computed: from where it is, or from the best side. */
  const framePending = ref<'as it stands' | 'best side'>()

  watch(theme, (next) => (document.documentElement.dataset.theme = next), { immediate: true, flush: 'sync' })
  watch(theme, (next) => localStorage.setItem(THEME_KEY, next))

  function moveCamera(move: (rig: CameraRig) => void): void {
    move(rig)
    moves.value++
  }

  /** A view along an axis is orthographic, and draws on the plane that faces it. Any other is in perspective. */
  function lookFrom(direction: Vector): void {
    const alongAxis = direction.filter((part) => part !== 0).length === 1
    settings.planeAxis = alongAxis ? direction.findIndex((part) => part !== 0) : 2
    moveCamera(() => {
      rig.lookFrom(direction)
      rig.orthographic = alongAxis
    })
  }

  const shownPanes = (): Pane[] =>
    panes.value.map((pane, index) => (index === activePane.value ? { rig, planeAxis: settings.planeAxis } : pane))

  function resize(width = canvasSize[0], height = canvasSize[1]): void {
    canvasSize = [width, height]
    const share = fourViews.value ? 0.5 : 1
    for (const each of [rig, ...panes.value.map((pane) => pane.rig)])
      Object.assign(each, { width: share * width, height: share * height })
    moves.value++
  }

  function enter(index: number): void {
    activePane.value = index
    settings.planeAxis = panes.value[index].planeAxis
    moveCamera(() => rig.copy(panes.value[index].rig))
  }

  function activate(index: number): void {
    if (!fourViews.value || index === activePane.value) return
    panes.value[activePane.value].rig.copy(rig)
    panes.value[activePane.value].planeAxis = settings.planeAxis
    enter(index)
  }

  function inEachPane(act: () => void): void {
    const active = activePane.value
    for (const index of fourViews.value ? [1, 2, 3, 4].map((step) => (active + step) % 4) : [active]) {
      activate(index)
      act()
    }
  }

  function setPanes(next: Pane[]): void {
    panes.value = next
    if (fourViews.value) enter(PERSPECTIVE_PANE)
    else activePane.value = 0
    resize()
  }

  function state(): ViewState {
    const display = { ...settings, sectionNormal: [...settings.sectionNormal] }
    return { camera: rig.state, display: fourViews.value ? { ...display, panes: packPanes(shownPanes()) } : display }
  }

  function restore({ camera, display = {} }: ViewState): void {
    const suits = ([name, value]: [string, unknown]): boolean =>
      typeof value === typeof defaultSettings[name as keyof Settings]
    Object.assign(settings, structuredClone(defaultSettings), Object.fromEntries(Object.entries(display).filter(suits)))
    moveCamera(() => (rig.state = camera ?? new CameraRig().state))
    setPanes(unpackPanes(display.panes) ?? [])
    framePending.value = camera ? undefined : 'best side'
  }

  return {
    settings,
    theme,
    orthographic,
    tab,
    dialog,
    rig,
    moves,
    snapshot,
    framePending,
    renaming,
    moveCamera,
    lookFrom,
    fourViews,
    activePane,
    shownPanes,
    activate,
    inEachPane,
    resize,
    /** Back in one view, the active one stays. */
    toggleFourViews: (): void => setPanes(fourViews.value ? [] : panesAbout(rig)),
    /** Among four views, a drag pans one that looks along an axis, so that it stays what its title says. */
    pansOnly: (): boolean => fourViews.value && rig.orthographic && rig.alongAxis !== undefined,
    state,
    restore,
  }
})
