<script setup lang="ts">
import { computed } from 'vue'
import NumberField from '../../controls/NumberField.vue'
import { formatCount, formatNumber, formatShare, formatSigned } from '../../numbers.ts'
import { useDeviationMap } from '../../stores/deviation-map.ts'
import { useInspection } from '../../stores/inspection.ts'
import { useProject } from '../../stores/project.ts'
import { useView } from '../../stores/view.ts'
import FigureList from '../FigureList.vue'
import { rowOf, withUnit } from '../figures.ts'

const { deviation } = useInspection()
const map = useDeviationMap()
const project = useProject()
const { settings } = useView()

const rows = computed(() => {
  const gap = deviation.result
  if (!gap) return []
  const length = withUnit(project.units, 4)
  const times = (factor: number): string => `× ${factor < 1e7 ? formatCount(factor) : formatNumber(factor)}`
  return [
    ...rowOf('Largest, both ways', gap.distance, length),
    ...rowOf('At', gap.from, (point) => point.map((value) => formatNumber(value, 4)).join(', ')),
    ...rowOf('Forward', gap.forward, length),
    ...rowOf('Backward', gap.backward, length),
    ...rowOf('Signed range', gap.signed, (range) => `${range.map(formatSigned).join(' to ')} ${project.units}`),
    ...rowOf('Mean', gap.mean, length),
    ...rowOf('RMS', gap.rms, length),
    ...rowOf(`Within ±${formatNumber(map.band)}`, map.share, formatShare),
    ...rowOf('Hairs magnified', gap.hairs.length > 0 ? gap.magnification : undefined, times),
  ]
})

function setBand(band: number): void {
  if (!(band > 0)) throw new Error('The band must be above 0. Leave it empty for a tenth of the largest distance.')
  settings.band = band
}
</script>

<template>
  <FigureList :rows />
  <label v-if="deviation.result" class="row">
    <span>Band ± ({{ project.units }})</span>
    <NumberField
      label="Tolerance band"
      :value="settings.band || undefined"
      :placeholder="formatNumber(map.band)"
      :submit="setBand"
      :clear="() => (settings.band = 0)"
    />
  </label>
</template>
