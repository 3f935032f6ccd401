<script setup lang="ts">
import { LocateFixed } from 'lucide-vue-next'
import { computed } from 'vue'
import type { Defect } from '../../../core/mesh/defects.ts'
import type { Inspection } from '../../../core/operations/inspection.ts'
import { counted, formatNumber } from '../../numbers.ts'
import { useInspection } from '../../stores/inspection.ts'
import { useProject } from '../../stores/project.ts'
import FigureList from '../FigureList.vue'
import type { FigureRow } from '../figures.ts'
import { fixOf, useFixes } from './use-fixes.ts'

const MOST_BODIES = 20

const { report } = defineProps<{ defects: Defect[]; report: Inspection }>()
const inspection = useInspection()
const project = useProject()
const fix = useFixes()
const quality = computed(() => report.quality)
const bodies = computed(() =>
  (report.bodies ?? []).slice(0, MOST_BODIES).map(({ triangles, cavity, insideOut, volume }, index): FigureRow => ({
    label: `${cavity ? 'Cavity' : 'Body'} ${index + 1}, ${counted(triangles, 'face')}`,
    text: volume === undefined ? 'open' : `${formatNumber(volume)} ${project.units}³${insideOut ? ', inside out' : ''}`,
    tone: volume === undefined || insideOut ? 'warning' : undefined,
  })),
)
</script>

<template>
  <section v-if="defects.length > 0" class="group" aria-label="Defects">
    <div class="inline ends">
      <h3 class="heading">Defects: click to find</h3>
      <button
        class="button"
        title="Repair the mesh, and fill every hole"
        @click="fix(report.selfIntersections ? { intersections: true } : {})"
      >
        Fix all
      </button>
    </div>
    <div class="defects">
      <template v-for="defect in defects" :key="defect.label">
        <button
          class="button place"
          :aria-pressed="inspection.defect === defect"
          @click="inspection.showDefect(defect)"
        >
          <LocateFixed />{{ defect.label }}
        </button>
        <button
          class="button"
          :aria-label="`Fix ${defect.label}`"
          :title="fixOf(defect).help"
          @click="fix(fixOf(defect).values)"
        >
          Fix
        </button>
      </template>
    </div>
  </section>
  <section v-if="report.notes?.length" class="group" aria-label="Notes on the mesh">
    <p v-for="note in report.notes" :key="note" class="quiet">{{ note }}</p>
  </section>
  <section v-if="bodies.length > 1" class="group" aria-label="Bodies">
    <h3 class="heading">Bodies</h3>
    <FigureList :rows="bodies" />
    <p v-if="report.bodies && report.bodies.length > MOST_BODIES" class="quiet">
      and {{ report.bodies.length - MOST_BODIES }} more
    </p>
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
  grid-template-columns: 1fr auto;
  gap: 4px;
  max-height: 150px;
  overflow-y: auto;
}
.place {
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
