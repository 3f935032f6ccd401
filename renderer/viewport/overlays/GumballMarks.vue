<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { formatNumber } from '../../numbers.ts'
import { useGumball } from '../../stores/gumball.ts'
import { useProject } from '../../stores/project.ts'
import { useView } from '../../stores/view.ts'
import type { Pixel } from '../camera-rig.ts'
import { axisColours } from '../colours.ts'
import { marksOf, type HandleMark } from '../gumball-handles.ts'

/** A press that moves less than this many pixels is a click, which asks for a value. */
const CLICK_SLACK = 4

const view = useView()
const gumball = useGumball()
const project = useProject()
const sheet = useTemplateRef('sheet')
let press: { mark: HandleMark; at: Pixel; moved: boolean } | undefined

const centre = computed(() => {
  void view.moves
  const pixel = gumball.pivot && view.rig.project(gumball.pivot)
  return pixel && Number.isFinite(pixel.x) ? pixel : undefined
})
const marks = computed(() => (centre.value && gumball.pivot ? marksOf(view.rig, gumball.pivot) : []))
const isHeld = ({ action, axis }: HandleMark): boolean =>
  gumball.drag?.handle.action === action && gumball.drag.handle.axis === axis
const reading = computed(() => {
  if (!gumball.drag?.values.length) return undefined
  const { handle, values, snap, copy } = gumball.drag
  const text = values.map((value) => formatNumber(value)).join(', ')
  const amount =
    handle.action === 'rotate' ? `${text}°` : handle.action === 'scale' ? `× ${text}` : `${text} ${project.units}`
  return [amount, snap, copy && 'copy'].filter(Boolean).join(' · ')
})

function pixelOf({ clientX, clientY }: PointerEvent): Pixel {
  const { left = 0, top = 0 } = sheet.value?.getBoundingClientRect() ?? {}
  return { x: clientX - left, y: clientY - top }
}

/** Other buttons go on to the view. */
function grab(mark: HandleMark, event: PointerEvent): void {
  if (event.button !== 0) return
  event.stopPropagation()
  press = { mark, at: pixelOf(event), moved: false }
  sheet.value?.setPointerCapture(event.pointerId)
}

function move(event: PointerEvent): void {
  if (!press) return
  event.stopPropagation()
  const at = pixelOf(event)
  if (!press.moved && Math.hypot(at.x - press.at.x, at.y - press.at.y) >= CLICK_SLACK) {
    press.moved = true
    gumball.start({ action: press.mark.action, axis: press.mark.axis }, press.at, event.ctrlKey || event.metaKey)
  }
  gumball.moveTo(at, event)
}

function release(event: PointerEvent): void {
  if (!press) return
  event.stopPropagation()
  const { action, axis } = press.mark
  if (event.type === 'pointercancel') gumball.cancel()
  else if (press.moved) gumball.finish()
  else gumball.ask({ action, axis: action === 'scale' && event.shiftKey ? undefined : axis })
  press = undefined
}
</script>

<template>
  <svg ref="sheet" aria-hidden="true" @pointermove="move" @pointerup="release" @pointercancel="release">
    <g v-if="centre" :transform="`translate(${centre.x} ${centre.y})`">
      <path
        v-for="{ label, at, axis } in marks.filter(({ action }) => action === 'scale')"
        :key="label"
        class="tether"
        :d="`M0 0L${at.x} ${at.y}`"
        :stroke="axisColours[axis]"
      />
      <g
        v-for="mark in marks"
        :key="mark.label"
        class="handle"
        :class="[mark.action, { held: isHeld(mark), idle: gumball.drag && !isHeld(mark) }]"
        :style="{ color: axisColours[mark.axis] }"
        @pointerdown="grab(mark, $event)"
      >
        <title>{{ mark.label }}. Drag, or click to type a value.</title>
        <path class="reach" :d="mark.stroke + mark.fill" />
        <path class="line" :d="mark.stroke" />
        <path class="solid" :d="mark.fill" />
        <circle :data-handle="mark.label" :cx="mark.at.x" :cy="mark.at.y" r="5" fill="transparent" />
      </g>
      <circle class="pivot" r="3" />
      <text v-if="reading" x="14" y="26">{{ reading }}</text>
    </g>
  </svg>
</template>

<style scoped src="./sheet.css"></style>
<style scoped>
path {
  fill: none;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.handle {
  cursor: grab;
  pointer-events: painted;
}
.reach {
  stroke: var(--panel);
  stroke-opacity: 0.01;
  stroke-width: 10;
}
.line {
  filter: drop-shadow(0 0 1px var(--panel));
  stroke: currentColor;
  stroke-width: 2.2;
}
.solid {
  fill: currentColor;
  stroke: var(--panel);
  stroke-width: 0.8;
}
.slide .solid {
  fill-opacity: 0.35;
  stroke: currentColor;
  stroke-width: 1;
}
.handle:is(:hover, .held) {
  color: var(--text) !important;
}
.idle {
  opacity: 0.25;
}
.tether {
  opacity: 0.6;
  stroke-dasharray: 2 4;
}
.pivot {
  fill: var(--raised);
  stroke: var(--text);
}
</style>
