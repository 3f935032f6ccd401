<script setup lang="ts">
import { ArrowDown, ArrowUp, Replace, X } from 'lucide-vue-next'
import { useInputEditing, type InputRow } from '../../stores/input-editing.ts'
import { useProject } from '../../stores/project.ts'
import { useSelection } from '../../stores/selection.ts'

const editing = useInputEditing()
const project = useProject()
const selection = useSelection()
const pickFor = (index: number): void => void (editing.picking = editing.picking === index ? undefined : index)

function goTo({ reference }: InputRow): void {
  if (reference.objects) selection.selectObjects(project.objectsOf(reference))
  else selection.select([reference.feature])
}
</script>

<template>
  <section class="group" aria-label="Inputs">
    <h3 class="heading">Inputs</h3>
    <ol>
      <li v-for="(row, index) in editing.rows" :key="index" class="inline">
        <button class="link clipped" :title="`Select ${row.name}`" @click="goTo(row)">{{ row.name }}</button>
        <template v-if="editing.rows.length > 1">
          <button
            class="icon-button quiet"
            :aria-label="`Put ${row.name} earlier`"
            title="Earlier"
            :disabled="index === 0"
            @click="editing.swap(index - 1)"
          >
            <ArrowUp />
          </button>
          <button
            class="icon-button quiet"
            :aria-label="`Put ${row.name} later`"
            title="Later"
            :disabled="index === editing.rows.length - 1"
            @click="editing.swap(index)"
          >
            <ArrowDown />
          </button>
        </template>
        <button
          class="icon-button quiet"
          :aria-label="`Replace ${row.name}`"
          title="Replace"
          :aria-pressed="editing.picking === index"
          @click="pickFor(index)"
        >
          <Replace />
        </button>
        <button
          v-if="editing.canRemove"
          class="icon-button quiet"
          :aria-label="`Remove ${row.name}`"
          title="Remove"
          @click="editing.remove(index)"
        >
          <X />
        </button>
      </li>
    </ol>
    <div v-if="editing.canAdd">
      <button
        class="button"
        :aria-pressed="editing.picking === editing.rows.length"
        @click="pickFor(editing.rows.length)"
      >
        Add input
      </button>
    </div>
    <p v-if="editing.picking !== undefined" role="status">Pick it in the view or the list. Escape cancels.</p>
  </section>
</template>

<style scoped>
ol {
  margin: 0;
  padding: 0;
}
li {
  gap: 0;
}
.link {
  flex: 1;
  color: var(--accent);
  cursor: pointer;
  text-align: left;
}
.link:hover {
  text-decoration: underline;
}
.icon-button {
  width: 24px;
  height: 24px;
}
</style>
