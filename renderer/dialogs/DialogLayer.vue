<script setup lang="ts">
import ModalDialog from '../controls/ModalDialog.vue'
import { useAirfoils } from '../stores/airfoils.ts'
import { useImporting } from '../stores/importing.ts'
import { useNotices } from '../stores/notices.ts'
import { useView } from '../stores/view.ts'
import AirfoilDialog from './AirfoilDialog.vue'
import CommandPalette from './CommandPalette.vue'
import ExampleGallery from './ExampleGallery.vue'
import ExportDialog from './ExportDialog.vue'
import FileOptionsDialog from './FileOptionsDialog.vue'
import ImportDialog from './ImportDialog.vue'
import ShortcutsDialog from './ShortcutsDialog.vue'

const view = useView()
const notices = useNotices()
const importing = useImporting()
const placing = useAirfoils()
const close = (): void => void (view.dialog = undefined)
</script>

<template>
  <ModalDialog
    v-if="notices.question"
    :key="notices.question.title"
    :title="notices.question.title"
    @close="notices.question?.settle()"
  >
    <p class="message">{{ notices.question.text }}</p>
    <template #actions>
      <button
        v-for="(answer, index) in notices.question.answers"
        :key="answer"
        class="button"
        :class="{ primary: index === 0 }"
        @click="notices.question?.settle(answer)"
      >
        {{ answer }}
      </button>
    </template>
  </ModalDialog>
  <ImportDialog v-else-if="importing.request" :key="importing.request.file.name" :request="importing.request" />
  <FileOptionsDialog
    v-else-if="importing.optionsRequest"
    :key="`options ${importing.optionsRequest.name}`"
    :request="importing.optionsRequest"
  />
  <AirfoilDialog v-else-if="placing.request" :airfoils="placing.request.airfoils" @settle="placing.request.settle" />
  <CommandPalette v-else-if="view.dialog === 'palette'" @close="close" />
  <ExportDialog v-else-if="view.dialog === 'export'" @close="close" />
  <ShortcutsDialog v-else-if="view.dialog === 'shortcuts'" @close="close" />
  <ModalDialog v-else-if="view.dialog === 'examples'" title="Examples" :width="760" @close="close">
    <ExampleGallery all @chosen="close" />
    <template #actions><button class="button" @click="close">Close</button></template>
  </ModalDialog>
</template>
