<script setup lang="ts">
import { X } from 'lucide-vue-next'
import { formatNumber } from '../../numbers.ts'
import { useControlPoints } from '../../stores/control-points.ts'
import { useProject } from '../../stores/project.ts'

const controls = useControlPoints()
const project = useProject()
</script>

<template>
  <div class="floating inline" role="group" aria-label="Control points" :aria-busy="controls.deviation.busy">
    <b class="clipped">Control points</b>
    <span v-if="!controls.set" class="clipped quiet"
      >Select one spline, polyline or B-spline surface. Fit anything else first.</span
    >
    <span v-else-if="controls.deviation.error" class="clipped error">{{ controls.deviation.error }}</span>
    <output v-else-if="controls.source" class="clipped" aria-label="Deviation of the edit">
      {{ controls.deviation.result ? `${formatNumber(controls.deviation.result.distance, 3)} ${project.units}` : '…' }}
      <span class="quiet">from {{ controls.source.name }}</span>
    </output>
    <span v-else class="clipped quiet">Drag one, or box several.</span>
    <button
      class="icon-button"
      aria-label="Hide the control points"
      title="Hide the control points"
      @click="controls.enabled = false"
    >
      <X />
    </button>
  </div>
</template>
