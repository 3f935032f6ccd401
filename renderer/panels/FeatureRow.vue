<script setup lang="ts">
import { ChevronDown, ChevronRight, CircleAlert, Eye, EyeOff, Hourglass, TriangleAlert } from 'lucide-vue-next'
import { computed } from 'vue'
import { missedTolerance } from '../../core/geometry/object.ts'
import { kindOf } from '../../core/geometry/shapes.ts'
import { layerOf } from '../../core/project/model.ts'
import NameField from '../controls/NameField.vue'
import { formatCount } from '../numbers.ts'
import { useModelling } from '../stores/modelling.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useView } from '../stores/view.ts'
import { colourOf } from '../viewport/colours.ts'
import { kindIcons } from './kind-icons.ts'
import type { TreeRow } from './tree-rows.ts'

const { row } = defineProps<{ row: TreeRow }>()
const emit = defineEmits<{ toggle: [] }>()
const project = useProject()
const selection = useSelection()
const modelling = useModelling()
const view = useView()

const isFeature = computed(() => row.object === undefined)
const result = computed(() => project.results[row.feature.id])
const working = computed(() => isFeature.value && project.outdated.has(row.feature.id))
const error = computed(() => isFeature.value && !working.value && !!result.value?.error)
const doubtful = computed(() =>
  objects.value.some((object) => missedTolerance(object) || object.figures?.converged === false),
)
const objects = computed(() => (row.object ? [row.object] : project.objectsOf({ feature: row.feature.id })))
const visible = computed(() =>
  objects.value.length > 0 ? objects.value.some((each) => each.visible) : row.feature.visible,
)
const layerHidden = computed(() => objects.value.length === 1 && !!layerOf(project.present, objects.value[0])?.hidden)
const partly = computed(() => isFeature.value && !!selection.chosen.get(row.feature.id))
const colour = computed(() => colourOf(project.present, row.feature, objects.value[0], view.theme))
const icon = computed(() => {
  const shape = objects.value[0]?.shape
  return error.value ? CircleAlert : kindIcons[shape ? kindOf(shape) : 'curve']
})

function endRenaming(name?: string): void {
  view.renaming = undefined
  if (name) modelling.rename(row.feature.id, row.object?.id, name)
}
</script>

<template>
  <li
    role="treeitem"
    :aria-label="row.name"
    :aria-level="isFeature ? 1 : 2"
    :aria-selected="selection.has(row.feature.id, row.object?.id)"
    :aria-expanded="row.count > 1 ? row.expanded : undefined"
    :aria-busy="working"
    :class="{ child: !isFeature, quiet: !visible || layerHidden, partly }"
    :style="{ top: `${row.top}px` }"
    @dblclick="view.renaming = row.key"
  >
    <div class="inline">
      <component
        :is="row.expanded ? ChevronDown : ChevronRight"
        v-if="row.count > 1"
        @click.stop="emit('toggle')"
        @dblclick.stop
      />
      <span v-else class="lucide" />
      <component :is="icon" :style="{ color: error ? 'var(--error)' : colour }" />
      <NameField v-if="view.renaming === row.key" :name="row.name" @done="endRenaming" />
      <span v-else class="clipped name" :title="row.name">{{ row.name }}</span>
      <span v-if="row.count > 1" class="quiet">{{ formatCount(row.count) }}</span>
      <Hourglass v-if="working" class="quiet late" />
      <span v-else-if="doubtful" class="inline" title="It missed its tolerance, or did not converge.">
        <TriangleAlert class="warning" />
      </span>
      <button
        class="icon-button quiet"
        tabindex="-1"
        :aria-label="`${visible ? 'Hide' : 'Show'} ${row.name}`"
        :title="visible ? 'Hide' : 'Show'"
        @click.stop="
          modelling.setVisible([{ feature: row.feature.id, objects: row.object && [row.object.id] }], !visible)
        "
        @dblclick.stop
      >
        <component :is="visible ? Eye : EyeOff" />
      </button>
    </div>
    <p v-if="row.note" class="reason" :class="error ? 'error' : 'warning'" :title="row.note">{{ row.note }}</p>
  </li>
</template>

<style scoped>
li {
  position: absolute;
  right: 0;
  left: 0;
  border-radius: 5px;
}
li:hover {
  background: var(--hover);
}
li[aria-selected='true'] {
  background: var(--chosen);
}
li.partly {
  background: color-mix(in srgb, var(--chosen) 45%, transparent);
}
li > .inline {
  gap: 5px;
  height: 28px;
}
.child {
  padding-left: 16px;
}
.name {
  flex: 1;
}
.reason {
  display: -webkit-box;
  margin: 0 6px 0 21px;
  overflow: hidden;
  line-height: 17px;
  font-size: 12px;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
.late {
  animation: appear 0.4s step-end;
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
</style>
