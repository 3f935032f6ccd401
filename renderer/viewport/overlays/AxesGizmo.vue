<script setup lang="ts">
import { computed } from 'vue'
import type { Vector } from '../../../core/geometry/vector.ts'
import { useView } from '../../stores/view.ts'
import { axisColours } from '../colours.ts'

const REACH = 27

const view = useView()
/** Far ends first, so that near ones cover them. */
const ends = computed(() => {
  void view.moves
  const [right, up, back] = view.rig.axes
  return [0, 1, 2]
    .flatMap((axis) =>
      [1, -1].map((side) => ({
        name: `${side > 0 ? '' : '−'}${'XYZ'[axis]}`,
        positive: side > 0,
        colour: axisColours[axis],
        direction: [0, 0, 0].with(axis, side) as Vector,
        x: REACH * side * right[axis],
        y: -REACH * side * up[axis],
        depth: side * back[axis],
      })),
    )
    .sort((a, b) => a.depth - b.depth)
})
</script>

<template>
  <svg viewBox="-40 -40 80 80" aria-hidden="true" :class="{ quarter: view.fourViews }">
    <g
      v-for="{ name, positive, colour, direction, x, y } in ends"
      :key="name"
      :style="{ color: colour }"
      @click="view.lookFrom(direction)"
    >
      <title>Look from {{ name }}</title>
      <line v-if="positive" :x2="x" :y2="y" />
      <circle :cx="x" :cy="y" :r="positive ? 9 : 6" :opacity="positive ? 1 : 0.35" />
      <text v-if="positive" :x :y="y + 3.8">{{ name }}</text>
    </g>
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  bottom: 8px;
  left: 8px;
  width: 80px;
  pointer-events: none;
}
.quarter {
  bottom: calc((1 - var(--row)) * 50% + 4px);
  left: calc(var(--column) * 50% + 4px);
  width: 64px;
}
line {
  stroke: currentColor;
  stroke-width: 2;
}
circle {
  cursor: pointer;
  fill: currentColor;
  pointer-events: auto;
}
circle:hover {
  stroke: var(--text);
}
text {
  fill: #ffffff;
  font-size: 10.5px;
  font-weight: 600;
  text-anchor: middle;
}
</style>
