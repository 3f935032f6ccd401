<script setup lang="ts">
import { computed } from 'vue'
import { identity } from '../../../core/geometry/affine.ts'
import type { Vector } from '../../../core/geometry/vector.ts'
import { updateObjects } from '../../../core/project/edits.ts'
import type { Gesture } from '../../../core/project/history.ts'
import type { ModelObject } from '../../../core/project/model.ts'
import { placementIn, placementOf, poseOf } from '../../../core/project/placing.ts'
import VectorField from '../../controls/VectorField.vue'
import { useProject } from '../../stores/project.ts'

const { object } = defineProps<{ object: ModelObject }>()
const project = useProject()
const placement = computed(() => placementIn(project.present, object))
const pose = computed(() => poseOf(placement.value ?? identity))
const parts = [
  ['position', 'Position'],
  ['rotation', 'Rotation, °'],
  ['scale', 'Scale'],
] as const

/** Without the rounding errors that composing maps leaves. */
function tidy(values: Vector, floor: number): number[] {
  const noise = 1e-12 * Math.max(floor, ...values.map(Math.abs))
  return values.map((value) => (Math.abs(value) < noise ? 0 : Number(value.toPrecision(12))))
}

function set(part: 'position' | 'rotation' | 'scale', value: Vector, gesture: Gesture): void {
  if (value.some((each) => Math.abs(each) > 1e18)) throw new Error('It must be within the limit of ±1e18.')
  if (part === 'scale' && value.some((each) => Math.abs(each) < 1e-18)) throw new Error('It must not be 0.')
  const next = placementOf({ ...pose.value, [part]: value })
  project.edit(
    `Change ${part}`,
    updateObjects(project.present, [object], () => ({ placement: next })),
    gesture,
  )
}

function reset(): void {
  project.edit(
    'Reset placement',
    updateObjects(project.present, [object], () => ({ placement: undefined })),
  )
}
</script>

<template>
  <section class="group" aria-label="Placement">
    <div class="inline head">
      <h3 class="heading">Placement</h3>
      <button v-if="placement" class="quiet" aria-label="Reset placement" @click="reset">Reset</button>
    </div>
    <div v-for="[part, label] in parts" :key="part" class="row">
      <span>{{ label }}</span>
      <VectorField
        :value="tidy(pose[part], part === 'rotation' ? 180 : 0)"
        :submit="(value, gesture) => set(part, value, gesture)"
        :label="`Placement ${part}`"
      />
    </div>
    <p v-if="pose.shear.some((value) => Math.abs(value) > 1e-9)" class="quiet">
      It is also sheared, by a scale along one axis after a turn.
    </p>
  </section>
</template>

<style scoped>
.head {
  justify-content: space-between;
}
.row {
  grid-template-columns: 78px minmax(0, 1fr);
}
button {
  font-size: 11px;
  text-decoration: underline;
}
</style>
