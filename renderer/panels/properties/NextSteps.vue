<script setup lang="ts">
import { computed } from 'vue'
import { operationNamed } from '../../../core/operations/table.ts'
import { useCommands } from '../../stores/commands.ts'
import { useModelling } from '../../stores/modelling.ts'
import { useSelection } from '../../stores/selection.ts'

const commands = useCommands()
const modelling = useModelling()
const selection = useSelection()

/** The likely next operations, among those that suit the selection. */
const steps = computed(() => {
  const { objects, references, feature } = selection
  const picked = references.length > 1 || !!references[0]?.objects
  return [
    'fit',
    ...(objects.some(({ shape }) => shape.type === 'samples') ? ['refine'] : []),
    ...(objects.length > 1 && (picked || feature?.data) ? ['join'] : []),
    ...(picked ? ['sweep', 'loft', 'gordon-hall'] : []),
    'repair',
    'simplify',
    'align',
    ...(objects.some(({ shape }) => shape.type === 'solid') ? ['boolean', 'faces', 'edges'] : []),
    'tessellate',
    'section',
  ]
    .map(operationNamed)
    .filter((operation) => modelling.suits(operation) && operation.id !== selection.feature?.operation)
})
</script>

<template>
  <section v-if="steps.length > 0" class="group" aria-label="Next steps">
    <h3 class="heading">Next</h3>
    <div class="inline wrap">
      <button
        v-for="{ id, label, help } in steps"
        :key="id"
        class="button"
        :title="help"
        @click="commands.run(`op.${id}`)"
      >
        {{ label }}
      </button>
    </div>
  </section>
</template>
