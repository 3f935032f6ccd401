<script setup lang="ts">
import { LocateFixed } from 'lucide-vue-next'
import type { Defect } from '../../../core/mesh/defects.ts'
import type { QualitySummary } from '../../../core/mesh/report.ts'
import { counted, formatNumber } from '../../numbers.ts'
import { useInspection } from '../../stores/inspection.ts'

defineProps<{ defects: Defect[]; quality?: QualitySummary }>()
const inspection = useInspection()
</script>

<template>
  <section v-if="defects.length > 0" class="group" aria-label="Defects">
    <h3 class="heading">Defects: click to find</h3>
    <div class="defects">
      <button
        v-for="defect in defects"
        :key="defect.label"
        class="button"
        :aria-pressed="inspection.defect === defect"
        @click="inspection.showDefect(defect)"
      >
        <LocateFixed />{{ defect.label }}
      </button>
    </div>
  </section>
  <section v-if="quality" class="group" aria-label="Triangle quality">
    <h3 class="heading">Triangle quality</h3>
    <div
      class="histogram"
      role="img"
      :aria-label="`Triangles in each tenth of the range: ${quality.histogram.join(', ')}`"
    >
      <div
        v-for="(count, index) in quality.histogram"
        :key="index"
        :title="`${counted(count, 'triangle')} from ${index / 10} to ${(index + 1) / 10}`"
      >
        <div :style="{ height: count ? `max(2px, ${(100 * count) / Math.max(...quality.histogram)}%)` : 0 }" />
      </div>
    </div>
    <div class="inline quiet ends"><span>0, degenerate</span><span>1, equilateral</span></div>
    <p>Least {{ formatNumber(quality.min, 2) }}, mean {{ formatNumber(quality.mean, 2) }}</p>
  </section>
</template>

<style scoped>
.defects {
  display: grid;
  gap: 4px;
  max-height: 150px;
  overflow-y: auto;
}
.defects > .button,
.ends {
  justify-content: start;
}
.ends {
  justify-content: space-between;
}
.histogram {
  display: flex;
  gap: 2px;
  height: 60px;
  border-bottom: 1px solid var(--outline);
}
.histogram > div {
  display: grid;
  flex: 1;
  align-items: end;
}
.histogram > div > div {
  background: var(--accent);
}
</style>
