<script setup lang="ts">
import { computed } from 'vue'
import { kindOf } from '../../../core/geometry/shapes.ts'
import { operationNamed } from '../../../core/operations/table.ts'
import type { Feature } from '../../../core/project/project.ts'
import { counted } from '../../numbers.ts'
import { usePointEditing } from '../../stores/point-editing.ts'
import { useProject } from '../../stores/project.ts'
import FitChecks from './FitChecks.vue'
import InputList from './InputList.vue'
import NextSteps from './NextSteps.vue'
import ObjectProperties from './ObjectProperties.vue'
import ParameterRow from './ParameterRow.vue'
import PointTable from './PointTable.vue'
import ResultSummary from './ResultSummary.vue'

const { feature } = defineProps<{ feature: Feature }>()
const project = useProject()
const editing = usePointEditing()
const operation = operationNamed(feature.operation)
const defaults = Object.fromEntries(Object.entries(operation.parameters).map(([name, each]) => [name, each.default]))

const kinds = computed(() => {
  const found = new Set(feature.inputs.flatMap(project.objectsOf).map(({ shape }) => kindOf(shape)))
  return operation.inputs?.kinds.filter((kind) => found.size === 0 || found.has(kind)) ?? []
})
/** A value that is set stays in sight even where it has no effect, so that it can be cleared. */
const parameters = computed(() =>
  Object.entries(operation.parameters).filter(
    ([name, { when }]) =>
      feature.parameters[name] !== undefined || (when?.({ ...defaults, ...feature.parameters }, kinds.value) ?? true),
  ),
)
</script>

<template>
  <section class="group" aria-label="Parameters" tabindex="-1" data-parameters>
    <h2 class="clipped">{{ feature.name }}</h2>
    <p class="quiet">
      {{ feature.data ? `${counted(feature.data.length, 'object')}, drawn or imported.` : operation.help }}
    </p>
    <ParameterRow v-for="[name, parameter] in parameters" :key="name" :feature :name :parameter :kinds />
  </section>
  <ResultSummary :feature />
  <FitChecks :feature />
  <NextSteps />
  <InputList v-if="feature.inputs.length > 0" />
  <ObjectProperties />
  <PointTable v-if="editing.samples" :key="editing.target?.object" :samples="editing.samples" />
</template>

<style scoped>
h2 {
  font-size: 14px;
  font-weight: 600;
}
section {
  outline: 0;
}
</style>
