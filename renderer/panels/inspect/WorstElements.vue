<script setup lang="ts">
import { LocateFixed } from 'lucide-vue-next'
import { computed } from 'vue'
import type { WorstCell } from '../../../core/engine/view/curved-mesh.ts'
import { formatNumber } from '../../numbers.ts'
import { useInspection } from '../../stores/inspection.ts'
import { useView } from '../../stores/view.ts'

const { cells } = defineProps<{ cells: WorstCell[] }>()
const inspection = useInspection()
const { settings } = useView()
const titles = { jacobian: 'Jacobian', deviation: 'Deviation' }
const marks = computed(() =>
  cells.map(({ by, element, value, segments }) => ({
    label: `${titles[by]} ${formatNumber(value, 3)}, element ${element}`,
    segments,
  })),
)
</script>

<template>
  <section class="group" aria-label="Worst elements">
    <h3 class="heading">Worst elements: click to find</h3>
    <button
      v-for="mark in marks"
      :key="mark.label"
      class="button"
      :aria-pressed="inspection.defect === mark"
      @click="inspection.showDefect(mark)"
    >
      <LocateFixed /><span class="clipped">{{ mark.label }}</span>
    </button>
    <label class="check"><input v-model="settings.section" type="checkbox" />Look inside with the clipping plane</label>
  </section>
</template>

<style scoped>
.button {
  justify-content: start;
}
</style>
