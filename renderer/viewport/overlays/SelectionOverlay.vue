<script setup lang="ts">
import { computed } from 'vue'
import { vectorAt } from '../../../core/geometry/vector.ts'
import { useBoxSelection } from '../../stores/box-selection.ts'
import { useGumball } from '../../stores/gumball.ts'
import { currentPointSet } from '../../stores/point-set.ts'
import { useView } from '../../stores/view.ts'
import GumballEntry from './GumballEntry.vue'
import GumballMarks from './GumballMarks.vue'

const boxing = useBoxSelection()
const gumball = useGumball()
const view = useView()
/** Path data with a dot at each chosen point. */
const dots = computed(() => {
  void view.moves
  const set = currentPointSet()
  const pixels =
    set && set.chosen.length > 1 ? set.chosen.map((index) => view.rig.project(vectorAt(set.points, index))) : []
  return pixels.flatMap(({ x, y }) => (Number.isFinite(x) ? `M${x.toFixed(1)} ${y.toFixed(1)}h0` : [])).join('')
})
const place = computed(() => {
  if (!boxing.box) return undefined
  const { from, to } = boxing.box
  return {
    left: `${Math.min(from.x, to.x)}px`,
    top: `${Math.min(from.y, to.y)}px`,
    width: `${Math.abs(to.x - from.x)}px`,
    height: `${Math.abs(to.y - from.y)}px`,
  }
})
</script>

<template>
  <svg v-if="dots" aria-hidden="true">
    <path :d="dots" stroke="var(--text)" stroke-width="10" />
    <path :d="dots" stroke="#ffd23f" stroke-width="7" />
  </svg>
  <div v-if="place" class="box" :class="{ crossing: boxing.box?.crossing }" :style="place" />
  <GumballMarks v-else-if="gumball.shown" />
  <GumballEntry v-if="gumball.typing" :key="String(Object.values(gumball.typing))" :handle="gumball.typing" />
</template>

<style scoped src="./sheet.css"></style>
<style scoped>
svg {
  stroke-linecap: round;
}
.box {
  position: absolute;
  border: 1px solid var(--accent);
  background: color-mix(in srgb, var(--accent) 10%, transparent);
  pointer-events: none;
}
.crossing {
  border: 1px dashed #3fa856;
  background: #3fa8561a;
}
</style>
