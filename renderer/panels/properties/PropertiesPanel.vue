<script setup lang="ts">
import { unitNames, type Units } from '../../../core/geometry/units.ts'
import { useProject } from '../../stores/project.ts'
import { useSelection } from '../../stores/selection.ts'
import FeatureProperties from './FeatureProperties.vue'
import NextSteps from './NextSteps.vue'
import ObjectProperties from './ObjectProperties.vue'

const project = useProject()
const selection = useSelection()

function setUnits(event: Event): void {
  project.edit('Change units', { ...project.present, units: (event.target as HTMLSelectElement).value as Units })
}
</script>

<template>
  <FeatureProperties
    v-if="selection.feature"
    :key="`${selection.feature.id} ${selection.feature.operation}`"
    :feature="selection.feature"
  />
  <template v-else-if="selection.ids.length > 0">
    <section class="group" aria-label="Selection">
      <h3 class="heading">Selected, in this order</h3>
      <p v-for="(id, index) in selection.ids" :key="id" class="clipped">
        {{ index + 1 }}. {{ project.feature(id)?.name }}
      </p>
    </section>
    <NextSteps />
    <ObjectProperties />
  </template>
  <section v-else class="group" aria-label="Project settings">
    <h3 class="heading">Project</h3>
    <label class="row">
      <span>Units</span>
      <select :value="project.units" @change="setUnits">
        <option v-for="name in unitNames" :key="name">{{ name }}</option>
      </select>
    </label>
    <p class="quiet">
      Imports are scaled to these units, and exports carry them. Changing them keeps every number as it is.
    </p>
    <p class="quiet">Select something to see its properties.</p>
  </section>
</template>
