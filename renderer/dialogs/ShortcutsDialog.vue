<script setup lang="ts">
import { shortcutText } from '../commands/command.ts'
import ModalDialog from '../controls/ModalDialog.vue'
import FigureList from '../panels/FigureList.vue'
import { useCommands } from '../stores/commands.ts'

const emit = defineEmits<{ close: [] }>()
const pointer = [
  ['Orbit', 'Right or Alt drag, arrows'],
  ['Pan', 'Middle or Shift-right drag'],
  ['Zoom', 'Scroll, or + and −'],
  ['Select within a box', 'Drag to the right'],
  ['Select all it touches', 'Drag to the left'],
  ['Add to selection', 'Shift-click or drag'],
  ['Take from selection', 'Ctrl-click or drag'],
  ['Type a gumball value', 'Click its handle'],
  ['Move the gumball alone', 'Ctrl-drag it'],
  ['Copy while dragging', 'C'],
  ['Next panel', 'F6'],
  ['Insert a point', 'Double-click'],
  ['Lock an axis', 'X, Y or Z'],
  ['Suspend snapping', 'Hold Alt'],
  ['Cancel', 'Escape'],
].map(([label, text]) => ({ label, text }))
const keys = useCommands().all.flatMap(({ label, shortcuts }) =>
  shortcuts ? [{ label: label.replace(/^(Undo|Redo) .*/, '$1'), text: shortcutText(shortcuts[0]) }] : [],
)
</script>

<template>
  <ModalDialog title="Mouse and keys" :width="900" @close="emit('close')">
    <FigureList class="columns" tabindex="0" :rows="[...pointer, ...keys]" />
    <template #actions><button class="button" @click="emit('close')">Close</button></template>
  </ModalDialog>
</template>

<style scoped>
.columns {
  columns: 3;
  column-gap: 36px;
}
</style>
