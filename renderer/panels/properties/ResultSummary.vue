<script setup lang="ts">
import { computed, ref } from 'vue'
import { missedTolerance } from '../../../core/geometry/object.ts'
import type { Feature } from '../../../core/project/project.ts'
import { notesOf } from '../../notes.ts'
import { formatNumber } from '../../numbers.ts'
import { useProject } from '../../stores/project.ts'
import FigureList from '../FigureList.vue'
import { figureRows, totalFigures } from '../figures.ts'

const MOST_WARNINGS = 8

const { feature } = defineProps<{ feature: Feature }>()
const project = useProject()
const result = computed(() => project.results[feature.id] ?? { objects: [], warnings: [] })
const unfolded = ref(false)
const notes = computed(() => notesOf(result.value.warnings))
const rows = computed(() => {
  const { objects } = result.value
  return figureRows(totalFigures(objects), project.units, objects.some(missedTolerance))
})
</script>

<template>
  <section v-if="result.error" class="group" aria-label="Result">
    <h3 class="heading">Failed</h3>
    <p class="error message" role="alert">{{ result.error }}</p>
    <div><button class="button" @click="project.retry([feature.id])">Recompute</button></div>
  </section>
  <section
    v-else-if="rows.length + result.warnings.length > 0 || result.shocks || result.cancelled"
    class="group"
    aria-label="Result"
  >
    <h3 class="heading">Result{{ project.outdated.has(feature.id) ? ', being updated' : '' }}</h3>
    <template v-if="result.cancelled && !project.outdated.has(feature.id)">
      <p class="warning">Cancelled. This is the last result, from before the change.</p>
      <div><button class="button" @click="project.retry([feature.id])">Recompute</button></div>
    </template>
    <FigureList :rows />
    <p v-if="result.shocks?.length === 0" class="quiet">No shock has formed yet.</p>
    <table v-else-if="result.shocks" aria-label="Shocks">
      <thead>
        <tr>
          <th>Shock at</th>
          <th>Left state</th>
          <th>Right state</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ position, left, right }, index) in result.shocks" :key="index">
          <td>{{ formatNumber(position, 8) }}</td>
          <td>{{ formatNumber(left, 5) }}</td>
          <td>{{ formatNumber(right, 5) }}</td>
        </tr>
      </tbody>
    </table>
    <p
      v-for="{ text, routine } in notes.slice(0, MOST_WARNINGS)"
      :key="text"
      class="message"
      :class="routine ? 'quiet' : 'warning'"
    >
      {{ text }}
    </p>
    <details v-if="result.warnings.length > Math.min(notes.length, MOST_WARNINGS)" @toggle="unfolded = !unfolded">
      <summary class="quiet">All {{ result.warnings.length }} notes</summary>
      <p v-if="unfolded" class="quiet message">{{ result.warnings.join('\n') }}</p>
    </details>
  </section>
</template>

<style scoped>
th {
  text-align: left;
}
td {
  user-select: text;
}
</style>
