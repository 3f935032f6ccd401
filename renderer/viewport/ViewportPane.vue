<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import { emptyMenu, featureMenu, pointMenu } from '../commands/menus.ts'
import CommandButton from '../controls/CommandButton.vue'
import { useCommands } from '../stores/commands.ts'
import { useInspection } from '../stores/inspection.ts'
import { useNotices } from '../stores/notices.ts'
import { usePointEditing } from '../stores/point-editing.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useTools } from '../stores/tools.ts'
import { useView } from '../stores/view.ts'
import { steerCamera } from './camera-keys.ts'
import AxesGizmo from './overlays/AxesGizmo.vue'
import CombBar from './overlays/CombBar.vue'
import FieldLegend from './overlays/FieldLegend.vue'
import HandleMarks from './overlays/HandleMarks.vue'
import NoticeStack from './overlays/NoticeStack.vue'
import SectionBar from './overlays/SectionBar.vue'
import SelectionOverlay from './overlays/SelectionOverlay.vue'
import StartScreen from './overlays/StartScreen.vue'
import ToolPrompt from './overlays/ToolPrompt.vue'
import { Stage } from './stage.ts'
import { usePointer } from './use-pointer.ts'
import { useScene } from './use-scene.ts'

const view = useView()
const inspection = useInspection()
const tools = useTools()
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
  view.snapshot = () => stage.snapshot()
  new ResizeObserver(() => view.moveCamera(() => stage.resize(element.clientWidth, element.clientHeight))).observe(
    element,
  )
}

onMounted(() => {
  try {
    if (canvas.value) mountStage(canvas.value)
  } catch (error) {
    const remedy = 'It needs WebGL 2. Update the graphics driver, or turn on hardware acceleration.'
    useNotices().tell('error', 'The view cannot be drawn', [(error as Error).message, remedy])
  }
})
</script>

<template>
  <div class="pane">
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
    <div class="floating controls">
      <CommandButton
        v-for="id in ['fit-view', 'orthographic', 'grid', 'snapGrid', 'snapPoints', 'gumball']"
        :id
        :key="id"
      />
    </div>
    <AxesGizmo />
    <FieldLegend />
    <div class="bars">
      <ToolPrompt v-if="tools.tool" :tool="tools.tool" />
      <SectionBar v-if="view.settings.section" />
      <CombBar v-if="inspection.comb.result" />
    </div>
    <StartScreen v-if="project.features.length === 0 && !tools.tool && !project.undoLabel && !project.redoLabel" />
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
