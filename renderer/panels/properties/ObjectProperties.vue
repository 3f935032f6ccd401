<script setup lang="ts">
import { computed } from 'vue'
import { DEFAULT_LAYER } from '../../../core/project/model.ts'
import TextField from '../../controls/TextField.vue'
import { counted } from '../../numbers.ts'
import { useModelling } from '../../stores/modelling.ts'
import { useProject } from '../../stores/project.ts'
import { useSelection } from '../../stores/selection.ts'
import { useView } from '../../stores/view.ts'
import { colourOf } from '../../viewport/colours.ts'
import PlacementFields from './PlacementFields.vue'

const project = useProject()
const selection = useSelection()
const modelling = useModelling()
const view = useView()
const first = computed(() => selection.objects.at(0))
const layer = computed(() => {
  const name = first.value?.layer ?? DEFAULT_LAYER
  return selection.objects.every((object) => (object.layer ?? DEFAULT_LAYER) === name) ? name : ''
})
const colour = computed(() => {
  const feature = first.value && project.feature(first.value.feature)
  return feature && colourOf(project.present, feature, first.value, view.theme)
})
const visible = computed(() => selection.objects.every((object) => object.visible))
let gesture = {}
</script>

<template>
  <section
    v-if="first"
    :key="`${first.feature} ${first.id} ${selection.objects.length}`"
    class="group"
    aria-label="Object"
  >
    <h3 class="heading">
      {{ selection.objects.length === 1 ? 'Object' : counted(selection.objects.length, 'object') }}
    </h3>
    <div v-for="{ feature, id, name } in selection.objects.length === 1 ? [first] : []" :key="id" class="row">
      <span>Name</span>
      <TextField :text="name" :submit="(text, visit) => modelling.rename(feature, id, text, visit)" label="Name" />
    </div>
    <div v-for="objects in [selection.objects]" :key="objects.length" class="row">
      <span>Layer</span>
      <TextField
        :text="layer"
        :submit="(text, visit) => modelling.setLayer(objects, text, visit)"
        label="Layer"
        placeholder="several"
      />
    </div>
    <div class="row">
      <span>Colour</span>
      <span class="inline">
        <input
          type="color"
          aria-label="Colour"
          :value="colour"
          @input="modelling.setColour(($event.target as HTMLInputElement).value, gesture)"
          @change="gesture = {}"
        />
        <button v-if="first.color" class="button" @click="modelling.setColour(undefined)">Reset</button>
      </span>
    </div>
    <label class="row">
      <span>Visible</span>
      <span class="check">
        <input
          type="checkbox"
          :checked="visible"
          @change="modelling.setVisible(selection.references, !visible, true)"
        />
      </span>
    </label>
  </section>
  <PlacementFields
    v-if="first && selection.objects.length === 1"
    :key="`${first.feature} ${first.id}`"
    :object="first"
  />
</template>

<style scoped>
input[type='color'] {
  width: 28px;
  height: 26px;
  padding: 0;
  border: 0;
  background: none;
}
</style>
