<script setup lang="ts">
import { computed } from 'vue'
import { subtract } from '../../../core/geometry/vector.ts'
import { useDimensions, type ShownDimension } from '../../stores/dimensions.ts'
import { useTools } from '../../stores/tools.ts'
import { useView } from '../../stores/view.ts'
import { dimensionMarks, type PaneMarks } from '../dimension-marks.ts'
import { onPlane } from '../picking.ts'

const dimensions = useDimensions()
const tools = useTools()
const view = useView()
const panes = computed(dimensionMarks)
let gesture: object | undefined

function grab(event: PointerEvent): void {
  gesture = event.button === 0 ? {} : undefined
  ;(event.currentTarget as HTMLElement).setPointerCapture(event.pointerId)
}

function drag(event: PointerEvent, { rig }: PaneMarks, { index, points, figure }: ShownDimension): void {
  if (!gesture || event.buttons !== 1 || index === undefined) return
  const { left, top } = ((event.currentTarget as HTMLElement).parentElement as HTMLElement).getBoundingClientRect()
  const pixel = { x: event.clientX - left, y: event.clientY - top }
  dimensions.move(
    index,
    subtract(onPlane(rig, pixel, figure.label, rig.alongAxis ?? view.settings.planeAxis), points[0]),
    gesture,
  )
}
</script>

<template>
  <div
    v-for="(pane, number) in panes"
    :key="number"
    class="marks"
    :style="{
      left: `${pane.corner.x}px`,
      top: `${pane.corner.y}px`,
      width: `${pane.rig.width}px`,
      height: `${pane.rig.height}px`,
    }"
  >
    <svg aria-hidden="true"><path :d="pane.marks.map(({ path }) => path).join('')" /></svg>
    <button
      v-for="mark in pane.marks"
      :key="mark.index ?? 'new'"
      data-dimension
      title="Drag to move it. Click it and press Delete to remove it."
      :class="{ passive: tools.tool }"
      :style="{ left: `${mark.at.x}px`, top: `${mark.at.y}px` }"
      @pointerdown="grab"
      @pointermove="drag($event, pane, mark)"
      @keydown.delete.prevent="mark.index !== undefined && dimensions.remove(mark.index)"
    >
      {{ mark.text }}
    </button>
  </div>
</template>

<style scoped>
.marks {
  position: absolute;
  overflow: clip;
  pointer-events: none;
}
svg {
  width: 100%;
  height: 100%;
  fill: none;
  stroke: var(--text);
}
button {
  position: absolute;
  padding: 0 4px;
  border: 0;
  border-radius: 3px;
  background: var(--panel);
  color: var(--text);
  cursor: move;
  font-size: 12px;
  font-weight: 500;
  pointer-events: auto;
  touch-action: none;
  translate: -50% -50%;
  white-space: nowrap;
}
button:focus {
  outline: 2px solid var(--accent);
}
.passive {
  pointer-events: none;
}
</style>
