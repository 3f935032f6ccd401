<script setup lang="ts">
import { computed, reactive, ref } from 'vue'
import type { ReadOptions } from '../../core/formats/format.ts'
import { unitNames } from '../../core/geometry/units.ts'
import ModalDialog from '../controls/ModalDialog.vue'
import { useQuery } from '../engine/use-query.ts'
import { counted } from '../numbers.ts'
import type { ImportRequest } from '../stores/importing.ts'
import { useProject } from '../stores/project.ts'

const { request } = defineProps<{ request: ImportRequest }>()
const project = useProject()
const settled = reactive<Omit<ReadOptions, 'columns'>>({})
/** For x, y and z, counted from 1; 0 is none. Absent while the reader chooses. */
const columns = ref<number[]>()
const options = computed<ReadOptions>(() => ({
  ...settled,
  corners: settled.polyline ? undefined : settled.corners,
  columns: columns.value?.filter((column) => column > 0),
}))
const { name, bytes } = request.file
const preview = useQuery('previewFile', () => ({ file: { name, bytes }, options: options.value }))

const table = computed(() => preview.result?.table)
const width = computed(() => Math.max(3, ...(table.value?.rows.map((row) => row.length) ?? [9])))
const taken = computed(() => [0, 1, 2].map((axis) => (columns.value ?? table.value?.columns ?? [1, 2])[axis] ?? 0))
const columnName = (column: number): string => table.value?.header?.[column - 1] || `Column ${column}`

function takeColumn(axis: number, event: Event): void {
  const column = Number((event.target as HTMLSelectElement).value)
  columns.value = taken.value.map((each, at) => (at === axis ? column : each === column ? taken.value[axis] : each))
}
</script>

<template>
  <ModalDialog :title="`Import ${name}`" :width="720" @close="request.settle()">
    <div class="halves">
      <div class="settings">
        <label v-for="(axisName, axis) in ['x', 'y', 'z']" :key="axisName" class="row">
          <span>{{ axisName }}</span>
          <select :aria-label="`Column of ${axisName}`" :value="taken[axis]" @change="takeColumn(axis, $event)">
            <option v-if="axis === 2" :value="0">None</option>
            <option v-for="column in width" :key="column" :value="column">{{ columnName(column) }}</option>
          </select>
        </label>
        <label class="row">
          <span>Units</span>
          <select v-model="settled.units">
            <option :value="undefined">Automatic ({{ preview.result?.units ?? project.units }})</option>
            <option v-for="unit in unitNames" :key="unit">{{ unit }}</option>
          </select>
        </label>
        <label class="row">
          <span>Curve</span>
          <select v-model="settled.closed">
            <option :value="undefined">Closed if the ends meet</option>
            <option :value="true">Closed</option>
            <option :value="false">Open</option>
          </select>
        </label>
        <label class="row">
          <span>Points are</span>
          <select v-model="settled.polyline">
            <option :value="undefined">On a smooth curve</option>
            <option :value="true">Corners of a polyline</option>
          </select>
        </label>
        <label class="row">
          <span>Corners</span>
          <input
            v-model.lazy="settled.corners"
            type="text"
            :disabled="settled.polyline"
            placeholder="auto, none, or 1,12"
          />
        </label>
        <label class="row">
          <span>Group by</span>
          <select v-model="settled.groupBy">
            <option :value="undefined">Automatic</option>
            <option v-for="column in width" :key="column" :value="String(column)">{{ columnName(column) }}</option>
          </select>
        </label>
        <label class="row">
          <span>Decimal mark</span>
          <select v-model="settled.decimal">
            <option :value="undefined">Automatic</option>
            <option value=".">Point</option>
            <option value=",">Comma</option>
          </select>
        </label>
        <label class="check"><input v-model="settled.join" type="checkbox" />Join blocks of rows into one curve</label>
        <label class="check"><input v-model="settled.cloud" type="checkbox" />A cloud: the points have no order</label>
      </div>
      <svg viewBox="-6 -6 112 112" role="img" aria-label="Preview of the curve">
        <path :d="preview.result?.outline" />
      </svg>
    </div>
    <div v-if="table" class="rows" tabindex="0" role="region" aria-label="First rows">
      <table>
        <thead>
          <tr>
            <th v-for="column in width" :key="column" :class="{ taken: taken.includes(column) }">
              {{ columnName(column) }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, index) in table.rows" :key="index">
            <td v-for="column in width" :key="column" :class="{ quiet: !taken.includes(column) }">
              {{ row[column - 1] }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="preview.error" class="error message" role="alert">{{ preview.error }}</p>
    <p v-for="warning in preview.warnings" :key="warning" class="warning message">{{ warning }}</p>
    <template #actions>
      <span class="quiet summary">
        <progress v-if="preview.busy" :value="preview.progress" aria-label="Reading" />
        <template v-else-if="preview.result"
          >{{ counted(table?.rowCount ?? 0, 'row') }}, {{ counted(preview.result.objects, 'curve') }}</template
        >
      </span>
      <button class="button primary" :disabled="!!preview.error" @click="request.settle(options)">Import</button>
      <button class="button" @click="request.settle()">Cancel</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 18px;
}
.settings {
  display: grid;
  gap: 6px;
}
svg,
.rows {
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--field);
}
svg {
  width: 100%;
  height: 306px;
}
path {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
  vector-effect: non-scaling-stroke;
}
.rows {
  max-height: 150px;
  overflow: auto;
}
th,
td {
  padding: 2px 10px;
  text-align: right;
  white-space: nowrap;
}
th {
  position: sticky;
  top: 0;
  background: var(--field);
}
.taken {
  color: var(--accent);
}
.summary {
  flex: 1;
  align-self: center;
}
</style>
