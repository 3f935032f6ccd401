<script lang="ts">
let lastSpan: Station['span'] = 'z'
</script>

<script setup lang="ts">
import { reactive, ref } from 'vue'
import type { Station } from '../../core/project/airfoil-station.ts'
import ModalDialog from '../controls/ModalDialog.vue'
import { numberText, parseNumber } from '../controls/parse-number.ts'
import type { Airfoil } from '../stores/airfoils.ts'
import { useProject } from '../stores/project.ts'

const LARGEST = 1e18

const { airfoils } = defineProps<{ airfoils: Airfoil[] }>()
/** Without stations, the airfoils stay as they are in their files. */
const emit = defineEmits<{ settle: [stations?: Station[]] }>()
const { units } = useProject()
const columns = ['Chord', 'x', 'y', 'z', 'Twist']
const defaults = airfoils.map(({ length, nose }) => [length, ...nose, 0])
const texts = reactive(airfoils.map(() => columns.map(() => '')))
const span = ref(lastSpan)
const fault = ref<{ label: string; message: string }>()
const labelOf = (row: number, column: number): string => `${columns[column]} of ${airfoils[row].object.name}`

async function numberIn(row: number, column: number): Promise<number> {
  try {
    const value = texts[row][column].trim() ? await parseNumber(texts[row][column]) : defaults[row][column]
    if (Math.abs(value) > LARGEST) throw new Error('It must be within the limit of ±1e18.')
    if (column === 0 && !(value >= 1 / LARGEST)) throw new Error('It must be above 0.')
    return value
  } catch (error) {
    fault.value ??= { label: labelOf(row, column), message: (error as Error).message }
    return NaN
  }
}

async function submit(): Promise<void> {
  fault.value = undefined
  const rows = await Promise.all(texts.map((cells, row) => Promise.all(cells.map((_, at) => numberIn(row, at)))))
  if (fault.value) return
  lastSpan = span.value
  emit(
    'settle',
    rows.map(([chord, x, y, z, twist]) => ({ chord, position: [x, y, z], twist, span: span.value })),
  )
}
</script>

<template>
  <ModalDialog
    :title="airfoils.length > 1 ? 'Place the airfoils' : 'Place the airfoil'"
    :width="620"
    @close="emit('settle')"
  >
    <table @keydown.enter.prevent="submit">
      <thead>
        <tr>
          <th>Airfoil</th>
          <th v-for="(name, at) in columns" :key="name">{{ name }}, {{ at === 4 ? '°' : units }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ object }, row) in airfoils" :key="row">
          <td class="clipped" :title="object.givenName">{{ object.name }}</td>
          <td v-for="(name, at) in columns" :key="name">
            <input
              v-model="texts[row][at]"
              class="field"
              :aria-label="labelOf(row, at)"
              :aria-invalid="fault?.label === labelOf(row, at)"
              :placeholder="numberText(defaults[row][at])"
            />
          </td>
        </tr>
      </tbody>
    </table>
    <label class="row">
      <span>Span</span>
      <select v-model="span">
        <option value="z">Along z, with the sections in XY</option>
        <option value="y">Along y, with the sections in XZ</option>
      </select>
    </label>
    <p class="quiet">x, y and z place the leading edge. Twist turns the nose up, about that edge.</p>
    <p v-if="fault" class="error message" role="alert">{{ fault.label }}: {{ fault.message }}</p>
    <template #actions>
      <button class="button primary" @click="submit">Place</button>
      <button class="button" @click="emit('settle')">Leave as in the file</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
table {
  table-layout: fixed;
}
th {
  text-align: left;
}
th:first-child {
  width: 100px;
}
:is(th, td):not(:last-child) {
  padding-right: 4px;
}
td {
  padding-block: 2px;
}
</style>
