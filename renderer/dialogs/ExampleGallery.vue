<script setup lang="ts">
import catalogue from '../../resources/examples/index.json'
import { useImporting } from '../stores/importing.ts'

const { all } = defineProps<{ all?: boolean }>()
const emit = defineEmits<{ chosen: [] }>()
const importing = useImporting()
const files = import.meta.glob<string>('../../resources/examples/*.osculant', {
  query: '?url&inline',
  import: 'default',
})
const groups = all ? catalogue : catalogue.slice(0, 1)

function open(file: string, title: string): void {
  emit('chosen')
  const loading = files[`../../resources/examples/${file}`]().then((url) => {
    const bytes = Uint8Array.from(atob(url.slice(url.indexOf(',') + 1)), (character) => character.charCodeAt(0))
    return [{ name: `${title}.osculant`, bytes }]
  })
  void importing.receive(loading)
}
</script>

<template>
  <template v-for="group in groups" :key="group.title">
    <h3 v-if="all" class="heading">{{ group.title }}</h3>
    <div class="gallery">
      <button
        v-for="{ file, title, help, outline } in group.examples"
        :key="file"
        :title="help"
        @click="open(file, title)"
      >
        <svg viewBox="-4 -4 108 108" aria-hidden="true"><path :d="outline" /></svg>
        {{ title }}
      </button>
    </div>
  </template>
</template>

<style scoped>
.gallery {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(104px, 1fr));
  gap: 8px;
}
button {
  display: grid;
  gap: 4px;
  align-content: start;
  justify-items: center;
  padding: 8px 4px;
  border: 1px solid var(--line);
  border-radius: 7px;
  background: var(--panel);
  cursor: pointer;
}
button:hover {
  border-color: var(--accent);
}
svg {
  height: 76px;
}
path {
  fill: none;
  stroke: var(--accent);
  stroke-linejoin: round;
  stroke-width: 1.2;
  vector-effect: non-scaling-stroke;
}
</style>
