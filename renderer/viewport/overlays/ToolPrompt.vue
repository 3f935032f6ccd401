<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue'
import NumberField from '../../controls/NumberField.vue'
import { useSnaps } from '../../stores/snaps.ts'
import { useTools } from '../../stores/tools.ts'
import { useView } from '../../stores/view.ts'
import type { Tool } from '../../tools/tool.ts'

const { tool } = defineProps<{ tool: Tool }>()
const tools = useTools()
const snaps = useSnaps()
const { settings } = useView()
const input = useTemplateRef('input')
const text = ref('')
const takesPoints = computed(() => tool.lands?.() !== 'objects')
const message = computed(() => `${tool.prompt()}${tools.axis === undefined ? '' : ` Locked to ${'XYZ'[tools.axis]}.`}`)

// The field keeps the keyboard, so that coordinates can be typed at any moment.
watch([input, () => tool, () => tool.points()], () =>
  setTimeout(() => document.activeElement?.closest('input, textarea') || input.value?.focus()),
)

function enter(event: KeyboardEvent): void {
  if (text.value.trim() === '') return
  event.preventDefault()
  tools.enter(text.value)
  text.value = ''
}
</script>

<template>
  <div class="floating inline" role="group" :aria-label="tool.label" :aria-busy="tools.waiting > 0 || snaps.busy">
    <b>{{ tool.label }}</b>
    <input
      v-if="takesPoints || tool.takeNumber"
      ref="input"
      v-model="text"
      :class="takesPoints ? 'field' : 'unseen'"
      data-pass-keys
      aria-label="Coordinates"
      placeholder="x, y, z or @dx, dy"
      :aria-invalid="!!tools.complaint"
      @keydown.enter="enter"
      @keydown.esc="text = ''"
    />
    <span v-if="text && !takesPoints">{{ text }}</span>
    <select v-if="takesPoints" v-model="settings.planeAxis" aria-label="Construction plane" title="Construction plane">
      <option v-for="(name, index) in ['XY', 'XZ', 'YZ']" :key="name" :value="2 - index">{{ name }}</option>
    </select>
    <template v-for="{ label, value, set } in tool.options" :key="label">
      <span class="quiet">{{ label }}</span>
      <NumberField class="option" :value="value()" :submit="set" :label />
    </template>
    <button class="button" @click="tools.confirm">Done</button>
    <span v-if="tools.complaint" class="error message" role="alert">{{ tools.complaint }}</span>
    <output v-else class="clipped" :title="message">{{ message }}</output>
  </div>
</template>

<style scoped>
b,
.quiet {
  white-space: nowrap;
}
input.field {
  flex: none;
  width: 128px;
}
.option {
  flex: 0 0 72px;
  width: 72px;
}
select {
  width: auto;
}
</style>
