<script setup lang="ts">
import { X } from 'lucide-vue-next'
import { computed } from 'vue'
import { operationNamed } from '../../../core/operations/table.ts'
import { counted, formatNumber } from '../../numbers.ts'
import { useModelling } from '../../stores/modelling.ts'
import { useProject } from '../../stores/project.ts'
import { useSolidParts } from '../../stores/solid-parts.ts'

const parts = useSolidParts()
const project = useProject()
const modelling = useModelling()

const title = computed(() => {
  const { kind = 'face', indices = [] } = parts.picked ?? {}
  return indices.length === 1 ? `${kind === 'face' ? 'Face' : 'Edge'} ${indices[0] + 1}` : counted(indices.length, kind)
})
const figures = computed(() => {
  const [found, { units }] = [parts.figures.result, project.present]
  if (!found || parts.figures.busy) return ''
  const size = formatNumber(found.reduce((sum, part) => sum + part.size, 0))
  const { form, radius } = found.length === 1 ? found[0] : { form: '', radius: 0 }
  const measure = parts.picked?.kind === 'face' ? `area ${size} ${units}²` : `length ${size} ${units}`
  return [form, radius && `radius ${formatNumber(radius)} ${units}`, measure].filter(Boolean).join(' · ')
})
</script>

<template>
  <div v-if="parts.picked" class="floating inline" role="group" aria-label="Picked faces or edges">
    <b>{{ title }}</b>
    <span>{{ figures }}</span>
    <button class="button" @click="modelling.apply(operationNamed(`${parts.picked.kind}s`))">Extract</button>
    <button class="icon-button" aria-label="Unpick" title="Unpick" @click="parts.clear"><X /></button>
  </div>
</template>
