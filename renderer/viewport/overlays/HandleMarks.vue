<script setup lang="ts">
import { computed } from 'vue'
import type { Vector } from '../../../core/geometry/vector.ts'
import { formatNumber } from '../../numbers.ts'
import { useGumball } from '../../stores/gumball.ts'
import { useInspection } from '../../stores/inspection.ts'
import { useProject } from '../../stores/project.ts'
import { useTools } from '../../stores/tools.ts'
import { useView } from '../../stores/view.ts'
import { currentGrips } from '../../tools/grips.ts'
import type { Pixel } from '../camera-rig.ts'
import { axisColours } from '../colours.ts'

const ARROW_PIXELS = 48

const view = useView()
const tools = useTools()
const gumball = useGumball()
const project = useProject()
const inspection = useInspection()

function shown(point?: Vector): Pixel | undefined {
  void view.moves
  const pixel = point && view.rig.project(point)
  return pixel && Number.isFinite(pixel.x) ? pixel : undefined
}

/** An arrow for each axis that does not point at the eye. */
const arrows = computed(() => {
  void view.moves
  const [right, up] = view.rig.axes
  return [0, 1, 2].flatMap((axis) => {
    const length = ARROW_PIXELS * Math.hypot(right[axis], up[axis])
    return length > 20 ? [{ axis, length, angle: (Math.atan2(-up[axis], right[axis]) * 180) / Math.PI }] : []
  })
})
const grips = computed(() => {
  void view.moves
  return (tools.tool ? [] : currentGrips()).flatMap((grip) => {
    const at = shown(grip.point)
    return at ? [{ ...grip, at, from: shown(grip.anchor) }] : []
  })
})
const pointer = computed(() => (tools.tool || tools.drag ? shown(tools.place?.point) : undefined))
const taken = computed(() => {
  const points = tools.tool?.points() ?? []
  return (tools.tool?.sketch ? points : tools.name === 'op.trim' ? [] : points.slice(0, 1)).flatMap(
    (point) => shown(point) ?? [],
  )
})
const sketch = computed(() =>
  (tools.tool?.sketch?.() ?? []).map((line) =>
    line
      .flatMap((point) => shown(point) ?? [])
      .map(({ x, y }) => `${x},${y}`)
      .join(' '),
  ),
)
const worst = computed(() => {
  const gap = view.settings.hairs ? inspection.deviation.result : undefined
  const at = shown(gap?.from)
  return gap && at && { x: at.x + 10, y: at.y - 10, text: `${formatNumber(gap.distance, 3)} ${project.units}` }
})
</script>

<template>
  <svg aria-hidden="true">
    <g v-for="{ key, label, at, from, plain } in grips" :key>
      <line v-if="from" class="thin" :x1="from.x" :y1="from.y" :x2="at.x" :y2="at.y" />
      <g
        v-for="{ axis, length, angle } in from || (plain && gumball.enabled) ? [] : arrows"
        :key="axis"
        class="grip"
        :data-grip="key"
        :data-axis="axis"
        :opacity="tools.axis === undefined || tools.axis === axis ? 1 : 0.25"
        :transform="`translate(${at.x} ${at.y}) rotate(${angle})`"
      >
        <rect x="10" y="-6" :width="length - 6" height="12" fill="transparent" />
        <path :d="`M10 -1H${length - 8}v-3.5l11 4.5l-11 4.5V1H10z`" :fill="axisColours[axis]" />
      </g>
      <circle class="grip knob" :data-grip="key" :cx="at.x" :cy="at.y" :r="from ? 4.5 : 5.5">
        <title>{{ label }}</title>
      </circle>
    </g>
    <polyline v-for="(points, index) in sketch" :key="index" class="thin" :points stroke-dasharray="5 3" />
    <circle v-for="({ x, y }, index) in taken" :key="index" class="knob" :cx="x" :cy="y" r="4" />
    <g v-if="pointer" :transform="`translate(${pointer.x} ${pointer.y})`">
      <rect class="thin" x="-5" y="-5" width="10" height="10" :rx="tools.place?.snap ? 0 : 5" />
      <text v-if="tools.place?.snap !== 'grid'" x="12" y="-10" data-snap>
        {{ tools.place?.snap === 'object' ? tools.place.on?.name : tools.place?.snap }}
      </text>
    </g>
    <text v-if="worst" :x="worst.x" :y="worst.y">{{ worst.text }}</text>
    <text v-if="inspection.reading" :x="inspection.reading.x + 14" :y="inspection.reading.y + 24" data-probe>
      {{ inspection.reading.text }}
    </text>
  </svg>
</template>

<style scoped src="./sheet.css"></style>
<style scoped>
.grip {
  cursor: move;
  pointer-events: all;
}
.knob {
  fill: var(--raised);
  stroke: var(--text);
  stroke-width: 1.5;
}
.thin {
  fill: none;
  stroke: var(--text);
}
</style>
