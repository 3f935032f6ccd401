<script setup lang="ts">
import { FlipVertical2, X } from 'lucide-vue-next'
import { computed } from 'vue'
import { scale, type Vector } from '../../../core/geometry/vector.ts'
import NumberField from '../../controls/NumberField.vue'
import { roundTo } from '../../numbers.ts'
import { useSection } from '../../stores/section.ts'
import { useView } from '../../stores/view.ts'

const section = useSection()
const view = useView()
const { settings } = view
const axis = computed(() => [0, 1, 2].find((at) => Math.abs(section.normal[at]) === 1) ?? 3)
/** Along an axis, the position shown is that coordinate, whichever side is hidden. */
const sign = computed(() => section.normal[axis.value] ?? 1)
const span = computed(() => section.span.map((end) => end * sign.value).sort((a, b) => a - b))
const place = (position: number): void => void (settings.sectionOffset = position * sign.value)

function turn(event: Event): void {
  const chosen = Number((event.target as HTMLSelectElement).value)
  section.turnTo(chosen < 3 ? ([0, 0, 0].with(chosen, 1) as Vector) : scale(view.rig.axes[2], 1))
}
</script>

<template>
  <div class="floating inline" role="group" aria-label="Section plane">
    <b>Section</b>
    <select aria-label="Section normal" :value="axis" @change="turn">
      <option v-for="(name, index) in ['X', 'Y', 'Z', 'View']" :key="name" :value="index">{{ name }}</option>
    </select>
    <input
      type="range"
      aria-label="Section position slider"
      :min="span[0]"
      :max="span[1]"
      :step="section.resolution"
      :value="settings.sectionOffset * sign"
      @input="place(roundTo(($event.target as HTMLInputElement).valueAsNumber, section.resolution))"
    />
    <NumberField class="position" :value="settings.sectionOffset * sign" :submit="place" label="Section position" />
    <button class="icon-button" aria-label="Hide the other side" title="Hide the other side" @click="section.flip">
      <FlipVertical2 />
    </button>
    <button class="button" @click="section.makeCurves">Make curves</button>
    <button class="icon-button" aria-label="Close the section" title="Close the section" @click="section.toggle">
      <X />
    </button>
  </div>
</template>

<style scoped>
select {
  flex: none;
  width: auto;
}
input[type='range'] {
  flex: 0 1 150px;
  width: 150px;
}
.position {
  flex: 0 0 68px;
}
</style>
