<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber } from '../../numbers.ts'
import { fieldLabels, fieldUnit } from '../../panels/inspect/fields.ts'
import { useInspection } from '../../stores/inspection.ts'
import { useProject } from '../../stores/project.ts'
import { useView } from '../../stores/view.ts'
import { colourMaps } from '../colours.ts'
import DeviationScale from './DeviationScale.vue'

const { field } = useInspection()
const { settings } = useView()
const project = useProject()
const name = computed(() => field.result?.name ?? settings.field)
const marks = computed(() => {
  const [low, high] = field.result?.range ?? [0, 1]
  return [low, (low + high) / 2, high].map((value) => formatNumber(value, 3))
})
const gradient = computed(
  () => `linear-gradient(to right, ${colourMaps[field.result?.signed ? 'diverging' : 'sequential']})`,
)
</script>

<template>
  <figure v-if="name !== 'none'" class="floating" aria-label="Legend" :aria-busy="field.busy">
    <figcaption>
      {{ fieldLabels[name] }} <span class="quiet">({{ fieldUnit(name, project.units) }})</span>
    </figcaption>
    <DeviationScale v-if="field.result?.comparison" />
    <template v-else-if="field.result">
      <div class="bar" :style="{ background: gradient }" />
      <div class="marks">
        <span v-for="(mark, index) in marks" :key="index">{{ mark }}</span>
      </div>
    </template>
    <progress v-else-if="field.busy" :value="field.progress" aria-label="Mapping" />
    <p v-else class="quiet">{{ field.error ?? 'Select a surface or a mesh.' }}</p>
  </figure>
</template>

<style scoped>
figure {
  position: absolute;
  right: 10px;
  bottom: 10px;
  display: grid;
  gap: 4px;
  width: 240px;
  padding: 8px 10px;
  box-shadow: none;
  font-size: 12px;
  pointer-events: none;
}
.bar {
  height: 10px;
  border-radius: 2px;
}
.marks {
  display: flex;
  justify-content: space-between;
}
</style>
