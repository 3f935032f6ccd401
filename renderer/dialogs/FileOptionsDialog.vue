<script setup lang="ts">
import { computed, reactive } from 'vue'
import { entryOf } from '../../core/formats/catalogue.ts'
import type { ReadOptions } from '../../core/formats/format.ts'
import { millimetresPer, unitNames, type Units } from '../../core/geometry/units.ts'
import ModalDialog from '../controls/ModalDialog.vue'
import { formatNumber } from '../numbers.ts'
import type { OptionsRequest } from '../stores/importing.ts'
import { useProject } from '../stores/project.ts'

const { request } = defineProps<{ request: OptionsRequest }>()
const project = useProject()
const { name, found, extent } = request
const format = entryOf(name)?.id
const chosen = reactive<ReadOptions>({
  units: found.units || found.dpi ? undefined : project.units,
  dpi: found.dpi?.likely,
})
const isGeographic = format === 'gpx' || format === 'geojson'
const isProjected = computed(() => (chosen.geoOrigin ? chosen.geoOrigin !== 'none' : !!found.geoOrigin))
const dpiIsValid = computed(() => chosen.dpi === undefined || chosen.dpi > 0)

/** The size that the choices give, so that a wrong unit shows before the import. */
const size = computed(() => {
  if (!extent || isGeographic || chosen.paperSpace || (found.dpi && chosen.units)) return undefined
  const { dpi } = chosen
  const byDpi = !found.dpi || !dpi ? 1 : (found.units ? found.dpi.taken : 25.4) / dpi
  const units: Units = chosen.units ?? (found.dpi && dpi ? 'mm' : (found.units ?? project.units))
  const text = (factor: number): string =>
    (extent[2] > 0 ? extent : extent.slice(0, 2)).map((length) => formatNumber(length * factor, 4)).join(' × ')
  const converted = units === 'mm' ? '' : ` (${text(byDpi * millimetresPer[units])} mm)`
  return `${text(byDpi)} ${units}${converted}`
})

function setDpi(event: Event): void {
  const text = (event.target as HTMLInputElement).value.trim()
  chosen.dpi = text === '' ? undefined : Number(text)
}

function submit(): void {
  if (dpiIsValid.value) request.settle({ ...chosen, ...(isProjected.value && { units: undefined }) })
}
</script>

<template>
  <ModalDialog :title="`Import ${name}`" @close="request.settle()">
    <p v-if="found.dpi?.likely">
      This drawing is sized in pixels, by a program that counts {{ found.dpi.likely }} to an inch.
    </p>
    <p v-else-if="!found.units && !isGeographic && !found.dpi">The file does not say what its units are.</p>
    <label v-if="isGeographic" class="row">
      <span>Degrees</span>
      <select :value="isProjected ? 'auto' : 'none'" @change="chosen.geoOrigin = isProjected ? 'none' : 'auto'">
        <option value="auto">Project to metres</option>
        <option value="none">Keep as x and y</option>
      </select>
    </label>
    <label v-if="!isProjected" class="row">
      <span>Units</span>
      <select v-model="chosen.units" @keydown.enter.prevent="submit">
        <option v-if="found.units || found.dpi" :value="undefined">As the file says</option>
        <option v-for="unit in unitNames" :key="unit">{{ unit }}</option>
      </select>
    </label>
    <label v-if="found.dpi && !chosen.units" class="row">
      <span>Pixels an inch</span>
      <input :value="found.dpi.likely" class="field" placeholder="96" @input="setDpi" @keydown.enter="submit" />
    </label>
    <label v-if="format === 'dxf'" class="check">
      <input v-model="chosen.paperSpace" type="checkbox" />Read paper space, in place of model space
    </label>
    <template v-if="format === 'gpx'">
      <label class="check"><input v-model="chosen.join" type="checkbox" />Join a track's segments into one curve</label>
    </template>
    <p v-if="!dpiIsValid" class="warning" role="status">The pixels to an inch must be a number above 0.</p>
    <p v-else-if="size" class="quiet" role="status">It will measure about {{ size }}.</p>
    <template #actions>
      <button class="button primary" :disabled="!dpiIsValid" @click="submit">Import</button>
      <button class="button" @click="request.settle()">Cancel</button>
    </template>
  </ModalDialog>
</template>
