<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'

defineProps<{ name: string }>()
/** Without a name, the renaming was cancelled. */
const emit = defineEmits<{ done: [name?: string] }>()
const input = useTemplateRef('input')
let ended = false

onMounted(() => setTimeout(() => (input.value?.focus(), input.value?.select())))

function end(keep: boolean, byKey: boolean): void {
  if (ended) return
  ended = true
  const text = input.value?.value
  if (byKey) input.value?.closest<HTMLElement>('[tabindex]')?.focus()
  emit('done', keep ? text : undefined)
}
</script>

<template>
  <input
    ref="input"
    class="field"
    aria-label="New name"
    :value="name"
    @click.stop
    @dblclick.stop
    @blur="end(true, false)"
    @keydown.stop
    @keydown.enter="end(true, true)"
    @keydown.esc="end(false, true)"
  />
</template>
