<script setup lang="ts">
import { computed } from 'vue'
import { useView } from '../../stores/view.ts'
import { titleOf } from '../panes.ts'

const view = useView()
const titles = computed(() => (void view.moves, view.shownPanes().map(({ rig }) => titleOf(rig))))

/** The view under the pointer is the active one, except in the middle of a drag. */
function enter(event: PointerEvent, index: number): void {
  if (event.buttons === 0 || event.type === 'pointerdown') view.activate(index)
}

function maximize(index: number): void {
  view.activate(index)
  view.toggleFourViews()
}
</script>

<template>
  <div class="frames">
    <div
      v-for="(title, index) in titles"
      :key="index"
      class="frame"
      :class="{ active: index === view.activePane }"
      @pointermove="enter($event, index)"
      @pointerdown="enter($event, index)"
      @contextmenu.prevent
    >
      <button :title="`Fill the window with the view ${title}`" @click="maximize(index)">{{ title }}</button>
    </div>
  </div>
</template>

<style scoped>
.frames {
  position: absolute;
  inset: 0;
  display: grid;
  grid-template: 1fr 1fr / 1fr 1fr;
  pointer-events: none;
}
.frame {
  position: relative;
  box-shadow: inset 0 0 0 0.5px var(--outline);
  pointer-events: auto;
}
.frame.active {
  pointer-events: none;
}
button {
  position: absolute;
  right: 6px;
  bottom: 6px;
  padding: 1px 7px;
  border: 0;
  border-radius: 4px;
  background: var(--panel);
  color: var(--quiet);
  cursor: pointer;
  pointer-events: auto;
}
.active button {
  background: var(--accent);
  color: var(--on-accent);
}
</style>
