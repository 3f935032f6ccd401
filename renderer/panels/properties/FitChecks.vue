<script setup lang="ts">
import { computed } from 'vue'
import { isCurve } from '../../../core/geometry/shapes.ts'
import type { Feature } from '../../../core/project/project.ts'
import { useProject } from '../../stores/project.ts'
import { useView } from '../../stores/view.ts'

const { feature } = defineProps<{ feature: Feature }>()
const project = useProject()
const { settings } = useView()
const isShown = computed(
  () => feature.operation === 'fit' && !!project.results[feature.id]?.objects.some(({ shape }) => !isCurve(shape)),
)

/** One at a time, since each covers the other. */
function show(check: 'map' | 'zebra'): void {
  settings.field = check === 'map' && settings.field !== 'deviation' ? 'deviation' : 'none'
  settings.zebra = check === 'zebra' && !settings.zebra
}
</script>

<template>
  <section v-if="isShown" class="group" aria-label="Check">
    <h3 class="heading">Check</h3>
    <div class="inline wrap">
      <button class="button" :aria-pressed="settings.field === 'deviation'" @click="show('map')">Deviation map</button>
      <button class="button" :aria-pressed="settings.zebra" @click="show('zebra')">Zebra stripes</button>
    </div>
  </section>
</template>
