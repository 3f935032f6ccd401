<script setup lang="ts">
import { computed, onMounted, ref, useTemplateRef } from 'vue'
import { useGumball } from '../../stores/gumball.ts'
import { useProject } from '../../stores/project.ts'
import { useView } from '../../stores/view.ts'
import { labelOf, type Handle } from '../gumball-handles.ts'

const { handle } = defineProps<{ handle: Handle }>()
const gumball = useGumball()
const view = useView()
const { units } = useProject()
const input = useTemplateRef('input')
const text = ref('')
const copying = ref(false)
const error = ref<string>()
const label = labelOf(handle)
const hint = {
  move: handle.axis === undefined ? `x, y, z in ${units}` : units,
  slide: `${['y, z', 'x, z', 'x, y'][handle.axis ?? 2]} in ${units}`,
  rotate: 'degrees',
  scale: 'factor',
}[handle.action]

/** Below the gumball, and within the view. */
const place = computed(() => {
  void view.moves
  const { x = 0, y = 0 } = gumball.pivot ? view.rig.project(gumball.pivot) : {}
  const within = (value: number, most: number): string => `${Math.max(8, Math.min(value || 0, most))}px`
  return { left: within(x - 150, view.rig.width - 308), top: within(y + 96, view.rig.height - 70) }
})

onMounted(() => setTimeout(() => input.value?.focus()))

async function submit(): Promise<void> {
  const surface = input.value?.closest<HTMLElement>('[tabindex]')
  error.value = await gumball.enter(text.value, copying.value).then(
    () => void surface?.focus(),
    (problem: Error) => problem.message,
  )
}
</script>

<template>
  <div
    class="floating entry"
    role="group"
    aria-label="Transform"
    :style="place"
    @pointerdown.stop
    @dblclick.stop
    @keydown.stop
    @keydown.enter.prevent="submit"
    @keydown.esc="gumball.cancel"
  >
    <div class="inline">
      <b>{{ label }}</b>
      <input ref="input" v-model="text" class="field" :aria-label="label" :aria-invalid="!!error" :placeholder="hint" />
      <label v-if="!gumball.onPoints" class="check"><input v-model="copying" type="checkbox" />Copy</label>
    </div>
    <p v-if="error" class="error message" role="alert">{{ error }}</p>
  </div>
</template>

<style scoped>
.entry {
  position: absolute;
  width: 300px;
  padding: 5px 10px;
}
b,
.check {
  flex: none;
}
</style>
