<script setup lang="ts">
import { useTemplateRef, watch } from 'vue'
import { useDocument } from '../stores/document.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import FeatureRow from './FeatureRow.vue'
import LayersPanel from './LayersPanel.vue'
import { useTree } from './use-tree.ts'

const document = useDocument()
const project = useProject()
const selection = useSelection()
const scroller = useTemplateRef('scroller')
const { filter, listing, rows, tabStop, measure, toggle, choose, chooseAll, openMenu, onKey } = useTree(scroller)
const observer = new ResizeObserver(measure)
watch(scroller, (element) => (element ? observer.observe(element) : observer.disconnect()))
</script>

<template>
  <section aria-label="Project">
    <h2 class="inline">
      <span class="clipped">{{ document.name }}</span>
      <span
        v-if="document.unsaved"
        class="quiet state"
        :title="document.kept === project.present ? 'A copy is kept for recovery.' : undefined"
        >unsaved</span
      >
    </h2>
    <input
      v-if="project.features.length > 0"
      v-model="filter"
      type="search"
      class="field"
      aria-label="Filter"
      placeholder="Filter by name or layer"
      title="Enter selects all that is found."
      @keydown.enter="chooseAll"
    />
    <div v-if="listing.length > 0" ref="scroller" class="scroller" @scroll="measure" @click.self="selection.take([])">
      <ul role="tree" aria-label="Features" aria-multiselectable="true" :style="{ height: `${listing.height}px` }">
        <FeatureRow
          v-for="row in rows"
          :key="row.key"
          :row
          :tabindex="row.index === tabStop ? 0 : -1"
          @toggle="toggle(row)"
          @click="choose(row, $event)"
          @contextmenu.prevent="openMenu(row, $event)"
          @keydown="onKey(row, $event)"
        />
      </ul>
    </div>
    <p v-else-if="project.features.length > 0" class="quiet">Nothing has such a name or layer.</p>
    <p v-else class="quiet">What you draw, import and fit is listed here, step by step.</p>
    <LayersPanel />
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex-direction: column;
  height: 100%;
}
h2 {
  flex: none;
  height: 34px;
  padding: 0 12px;
  border-bottom: 1px solid var(--line);
  font-weight: 600;
}
.state {
  font-weight: 400;
}
.field {
  flex: none;
  width: auto;
  margin: 6px 6px 0;
}
.scroller {
  flex: 1;
  margin-top: 4px;
  padding: 0 4px;
  overflow-y: auto;
}
ul {
  position: relative;
}
p {
  flex: 1;
  padding: 12px;
}
</style>
