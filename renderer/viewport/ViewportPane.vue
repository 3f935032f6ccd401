<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import { emptyMenu, featureMenu, pointMenu } from '../commands/menus.ts'
import CommandButton from '../controls/CommandButton.vue'
import { useCommands } from '../stores/commands.ts'
import { useControlPoints } from '../stores/control-points.ts'
import { useInspection } from '../stores/inspection.ts'
import { useNotices } from '../stores/notices.ts'
import { usePointEditing } from '../stores/point-editing.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useTools } from '../stores/tools.ts'
import { useView } from '../stores/view.ts'
import { steerCamera } from './camera-keys.ts'
import { paintDimensions } from './dimension-marks.ts'
import AxesGizmo from './overlays/AxesGizmo.vue'
import CombBar from './overlays/CombBar.vue'
import ControlPointBar from './overlays/ControlPointBar.vue'
import DimensionMarks from './overlays/DimensionMarks.vue'
import FieldLegend from './overlays/FieldLegend.vue'
import HandleMarks from './overlays/HandleMarks.vue'
import NoticeStack from './overlays/NoticeStack.vue'
import PaneFrames from './overlays/PaneFrames.vue'
import PartBar from './overlays/PartBar.vue'
import SectionBar from './overlays/SectionBar.vue'
import SelectionOverlay from './overlays/SelectionOverlay.vue'
import StartScreen from './overlays/StartScreen.vue'
import ToolPrompt from './overlays/ToolPrompt.vue'
import { showAids } from './show-aids.ts'
import { Stage } from './stage.ts'
import { usePointer } from './use-pointer.ts'
import { useScene } from './use-scene.ts'

const view = useView()
const inspection = useInspection()
const tools = useTools()
const controls = useControlPoints()
const project = useProject()
const canvas = useTemplateRef('canvas')

const listeners = usePointer(({ clientX: x, clientY: y }) => {
  const layout =
    usePointEditing().active !== undefined ? pointMenu : useSelection().ids.length > 0 ? featureMenu : emptyMenu
  useCommands().context = { layout, x, y }
})

function mountStage(element: HTMLCanvasElement): void {
  const stage = new Stage(element, view.rig)
  useScene(stage)
  showAids(stage)
  view.snapshot = () => stage.snapshot(paintDimensions)
  new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height } = element
    if (width === 0 || height === 0) return
    view.resize(width, height)
    stage.resize(width, height)
  }).observe(element)
}

onMounted(() => {
  try {
    if (canvas.value) mountStage(canvas.value)
  } catch (error) {
    const remedy = 'It needs WebGL 2. Update the graphics driver; "osculant doctor" says what else can be done.'
    useNotices().tell('error', 'The view cannot be drawn', [(error as Error).message, remedy])
  }
})
</script>

<template>
  <div
    class="pane"
    :class="{ four: view.fourViews }"
    :style="{ '--column': view.activePane % 2, '--row': view.activePane >> 1 }"
  >
    <div
      class="surface"
      :class="{ aiming: tools.tool }"
      role="application"
      aria-label="Viewport"
      tabindex="0"
      v-on="listeners"
      @keydown="steerCamera"
      @contextmenu.prevent
    >
      <canvas ref="canvas" />
      <SelectionOverlay />
      <HandleMarks />
    </div>
    <PaneFrames v-if="view.fourViews" />
    <DimensionMarks />
    <div class="floating controls">
      <CommandButton
        v-for="id in [
          'fit-view',
          'four-views',
          'orthographic',
          'grid',
          'snapGrid',
          'snapPoints',
          'gumball',
          'control-points',
        ]"
        :id
        :key="id"
      />
    </div>
    <AxesGizmo />
    <FieldLegend />
    <div class="bars">
      <ToolPrompt v-if="tools.tool" :tool="tools.tool" />
      <ControlPointBar v-else-if="controls.enabled" />
      <PartBar />
      <SectionBar v-if="view.settings.section" />
      <CombBar v-if="inspection.comb.result" />
    </div>
    <StartScreen
      v-if="
        project.features.length === 0 &&
        !project.present.backdrops?.length &&
        !tools.tool &&
        !project.undoLabel &&
        !project.redoLabel
      "
    />
    <NoticeStack />
  </div>
</template>

<style scoped>
.pane {
  position: relative;
  height: 100%;
  overflow: hidden;
}
.surface,
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  outline: 0;
  touch-action: none;
}
/* The surface that takes the pointer covers the active view alone. The canvas in it covers all four. */
.four .surface {
  top: calc(var(--row) * 50%);
  left: calc(var(--column) * 50%);
  width: 50%;
  height: 50%;
}
.four canvas {
  top: calc(var(--row) * -100%);
  left: calc(var(--column) * -100%);
  width: 200%;
  height: 200%;
}
.aiming {
  cursor: crosshair;
}
.controls {
  position: absolute;
  top: 10px;
  right: 10px;
  display: grid;
  gap: 2px;
  padding: 2px;
  box-shadow: none;
}
.bars {
  position: absolute;
  top: 10px;
  right: 54px;
  left: 10px;
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
  pointer-events: none;
}
.bars > * {
  max-width: 100%;
  min-height: 34px;
  padding: 2px 8px;
  box-shadow: none;
  pointer-events: auto;
}
</style>
