<script lang="ts">
let lastFormat: string | undefined
let lastVersion: WriteOptions['dxfVersion'] = '2007'
</script>

<script setup lang="ts">
import { computed, ref } from 'vue'
import { catalogue } from '../../core/formats/catalogue.ts'
import type { WriteOptions } from '../../core/formats/format.ts'
import { isGeoOrigin, ORIGIN_FORM } from '../../core/formats/geographic/origin.ts'
import { kindOf } from '../../core/geometry/shapes.ts'
import ModalDialog from '../controls/ModalDialog.vue'
import { counted } from '../numbers.ts'
import { useExporting, type Scope } from '../stores/exporting.ts'
import { useProject } from '../stores/project.ts'

const emit = defineEmits<{ close: [] }>()
const exporting = useExporting()
const project = useProject()
const scope = ref<Scope>(exporting.objectsIn('selected').length > 0 ? 'selected' : 'visible')
const chosen = ref(lastFormat)
const toleranceText = ref('')
const dxfVersion = ref(lastVersion)
const mshVersion = ref<WriteOptions['mshVersion']>()
const originText = ref(project.present.geoOrigin?.join(', ') ?? '')

const kinds = computed(() => exporting.objectsIn(scope.value).map(({ shape }) => kindOf(shape)))
const formats = computed(() =>
  catalogue.filter(({ writes, holds }) => writes && holds.some((kind) => kinds.value.includes(kind))),
)
const format = computed(() => {
  const preferred = [
    kinds.value.includes('curved-mesh') && !chosen.value ? 'msh' : chosen.value,
    'dxf',
    'step',
    'stl',
  ].map((name) => formats.value.find(({ extensions }) => extensions[0] === name))
  return preferred.find(Boolean) ?? formats.value[0]
})
const leftOut = computed(() => kinds.value.filter((kind) => !format.value?.holds.includes(kind)).length)
const tolerance = computed(() => (toleranceText.value.trim() === '' ? undefined : Number(toleranceText.value)))
const isGeographic = computed(() => format.value?.id === 'gpx' || format.value?.id === 'geojson')
const origin = computed(() => originText.value.split(',').map((part) => (part.trim() ? Number(part) : NaN)))
const obstacle = computed(() => {
  if (!exporting.isCurrent(scope.value)) return 'Waiting for the model to finish computing.'
  if (!format.value) return 'There is nothing to export. Show or select some geometry first.'
  const needsOrigin = format.value.id === 'gpx' || (isGeographic.value && originText.value.trim() !== '')
  if (needsOrigin && !isGeoOrigin(origin.value)) return ORIGIN_FORM
  const valid = tolerance.value === undefined || (tolerance.value > 0 && tolerance.value < Infinity)
  return valid ? undefined : 'The tolerance must be a number above 0.'
})

function submit(): void {
  if (obstacle.value) return
  lastFormat = format.value.extensions[0]
  lastVersion = dxfVersion.value
  const geoOrigin = isGeoOrigin(origin.value) ? origin.value : undefined
  if (isGeographic.value && String(geoOrigin) !== String(project.present.geoOrigin))
    project.edit('Set the geographic origin', { ...project.present, geoOrigin })
  void exporting.exportAs(format.value, scope.value, {
    tolerance: tolerance.value,
    dxfVersion: dxfVersion.value,
    mshVersion: mshVersion.value,
  })
  emit('close')
}
</script>

<template>
  <ModalDialog title="Export" @close="emit('close')">
    <label class="row">
      <span>Format</span>
      <select :value="format?.extensions[0]" @change="chosen = ($event.target as HTMLSelectElement).value">
        <option v-for="{ id, label, extensions } in formats" :key="id" :value="extensions[0]">
          {{ label }} (.{{ extensions[0] }})
        </option>
      </select>
    </label>
    <label v-if="format?.id === 'dxf'" class="row">
      <span>Version</span>
      <select v-model="dxfVersion">
        <option value="2007">AutoCAD 2007</option>
        <option value="r12">R12: lines, arcs and polylines only</option>
      </select>
    </label>
    <label v-if="format?.id === 'gmsh'" class="row">
      <span>Version</span>
      <select v-model="mshVersion">
        <option :value="undefined">As it was read, or else 4.1</option>
        <option value="4.1">4.1</option>
        <option value="2.2">2.2</option>
      </select>
    </label>
    <label v-if="isGeographic" class="row">
      <span>Origin, degrees</span>
      <input v-model="originText" class="field" placeholder="latitude, longitude" @keydown.enter="submit" />
    </label>
    <label class="row">
      <span>Objects</span>
      <select v-model="scope">
        <option value="selected" :disabled="exporting.objectsIn('selected').length === 0">
          Selected ({{ exporting.objectsIn('selected').length }})
        </option>
        <option value="visible">All visible ({{ exporting.objectsIn('visible').length }})</option>
      </select>
    </label>
    <label class="row">
      <span>Tolerance, {{ project.units }}</span>
      <input v-model="toleranceText" class="field" placeholder="auto" @keydown.enter="submit" />
    </label>
    <p class="quiet">
      The tolerance counts only where the format cannot hold a shape exactly. You are told the distance reached.
    </p>
    <p v-if="obstacle" class="warning" role="status">{{ obstacle }}</p>
    <p v-else-if="leftOut > 0" class="warning">
      This format leaves out {{ counted(leftOut, 'object') }} of a kind that it cannot hold.
    </p>
    <template #actions>
      <button class="button primary" :disabled="!!obstacle" @click="submit">Export</button>
      <button class="button" @click="emit('close')">Cancel</button>
    </template>
  </ModalDialog>
</template>
