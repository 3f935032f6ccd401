<script setup lang="ts">
import { ChevronDown, ChevronRight, Eye, EyeOff, Lock, LockOpen, Plus } from 'lucide-vue-next'
import { ref } from 'vue'
import NameField from '../controls/NameField.vue'
import { formatCount } from '../numbers.ts'
import { useLayers } from '../stores/layers.ts'
import { useSelection } from '../stores/selection.ts'
import { useView } from '../stores/view.ts'
import { sceneColours } from '../viewport/colours.ts'

const layers = useLayers()
const selection = useSelection()
const view = useView()
const open = ref(true)
let gesture = {}

function endRenaming(from: string, to?: string): void {
  layers.renaming = undefined
  if (to) layers.rename(from, to)
}

function recolour(name: string, event: Event): void {
  layers.update('Change layer colour', name, { color: (event.target as HTMLInputElement).value }, gesture)
}
</script>

<template>
  <section v-if="layers.rows.length > 0" aria-label="Layers">
    <h2 class="inline">
      <button class="inline heading fold" :aria-expanded="open" @click="open = !open">
        <component :is="open ? ChevronDown : ChevronRight" />Layers
      </button>
      <button
        class="icon-button quiet"
        aria-label="New layer"
        title="Put the selection on a new layer"
        :disabled="selection.ids.length === 0"
        @click="((open = true), layers.add())"
      >
        <Plus />
      </button>
    </h2>
    <ul v-if="open">
      <li
        v-for="{ name, count, hidden, locked, color } in layers.rows"
        :key="name"
        class="inline"
        :class="{ quiet: hidden }"
      >
        <input
          type="color"
          :aria-label="`Colour of layer ${name}`"
          :title="color ? 'Its colour. A right click removes it.' : 'Give it a colour'"
          :class="{ unset: !color }"
          :value="color ?? sceneColours[view.theme].source"
          @input="recolour(name, $event)"
          @change="gesture = {}"
          @contextmenu.prevent="color && layers.update('Remove layer colour', name, { color: undefined })"
        />
        <NameField v-if="layers.renaming === name" :name @done="endRenaming(name, $event)" />
        <button
          v-else
          class="clipped name"
          :aria-label="`Select layer ${name}`"
          :title="`${name}. A click selects its objects, and a double click renames it.`"
          @click="layers.select([name], $event.shiftKey || $event.ctrlKey || $event.metaKey ? 'add' : 'replace')"
          @dblclick="layers.renaming = name"
          @keydown.f2.stop="layers.renaming = name"
        >
          {{ name }}
        </button>
        <span class="quiet">{{ formatCount(count) }}</span>
        <button
          class="icon-button"
          :class="{ quiet: !locked }"
          :aria-label="`${locked ? 'Unlock' : 'Lock'} layer ${name}`"
          :title="locked ? 'Unlock' : 'Lock'"
          @click="layers.update(locked ? 'Unlock layer' : 'Lock layer', name, { locked: !locked })"
        >
          <component :is="locked ? Lock : LockOpen" />
        </button>
        <button
          class="icon-button quiet"
          :aria-label="`${hidden ? 'Show' : 'Hide'} layer ${name}`"
          :title="hidden ? 'Show' : 'Hide'"
          @click="layers.update(hidden ? 'Show layer' : 'Hide layer', name, { hidden: !hidden })"
        >
          <component :is="hidden ? EyeOff : Eye" />
        </button>
      </li>
    </ul>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 38%;
  border-top: 1px solid var(--line);
}
h2 {
  flex: none;
  padding: 2px 4px;
}
.fold,
.name {
  flex: 1;
  height: 26px;
  text-align: left;
}
ul {
  padding: 0 4px 4px;
  overflow-y: auto;
}
li {
  gap: 3px;
  height: 28px;
  border-radius: 5px;
  content-visibility: auto;
}
li:hover {
  background: var(--hover);
}
li .icon-button {
  width: 24px;
}
input[type='color'] {
  flex: none;
  width: 24px;
  height: 24px;
  padding: 2px 4px;
  border: 0;
  background: none;
}
::-webkit-color-swatch {
  border-color: var(--outline);
  border-radius: 50%;
}
.unset::-webkit-color-swatch {
  background: none !important;
}
</style>
