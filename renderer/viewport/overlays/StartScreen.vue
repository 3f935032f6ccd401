<script setup lang="ts">
import ExampleGallery from '../../dialogs/ExampleGallery.vue'
import { useCommands } from '../../stores/commands.ts'
import { useDocument } from '../../stores/document.ts'

const commands = useCommands()
const document = useDocument()
const jobs = commands.all.filter(({ id }) => id.startsWith('job.'))
const actions = {
  open: 'Open a file…',
  draw: 'Draw a curve',
  'op.formula-curve': 'Type a formula',
  examples: 'More examples…',
}
</script>

<template>
  <section class="floating" aria-label="Start">
    <div>
      <h2>Osculant</h2>
      <p class="quiet">Choose a job and its files, drop any file on this window, or start from an example.</p>
    </div>
    <div class="jobs" role="group" aria-label="Jobs">
      <button v-for="{ id, label, help } in jobs" :key="id" class="button" :title="help" @click="commands.run(id)">
        {{ label }}
      </button>
    </div>
    <ExampleGallery />
    <div class="inline wrap">
      <button
        v-for="(label, id) in actions"
        :key="id"
        class="button"
        :class="{ primary: id === 'open' }"
        @click="commands.run(id)"
      >
        {{ label }}
      </button>
    </div>
    <div v-if="document.recent.length > 0" class="inline wrap">
      <span class="quiet">Recent</span>
      <button
        v-for="({ name }, index) in document.recent.slice(0, 4)"
        :key="index"
        class="button"
        @click="commands.run(`recent.${index}`)"
      >
        {{ name }}
      </button>
    </div>
  </section>
</template>

<style scoped>
section {
  position: absolute;
  top: 50%;
  left: 50%;
  display: grid;
  gap: 16px;
  width: min(560px, 100% - 110px);
  max-height: calc(100% - 20px);
  padding: 22px;
  overflow-y: auto;
  translate: -50% -50%;
}
.jobs {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px;
}
.jobs > .button {
  justify-content: start;
  height: 32px;
}
h2 {
  font-size: 20px;
  font-weight: 600;
}
</style>
