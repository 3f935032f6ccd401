<script setup lang="ts">
import { ChevronDown, ChevronRight, CircleAlert, Eye, EyeOff, Hourglass, TriangleAlert } from 'lucide-vue-next'
import { computed, useTemplateRef, watch } from 'vue'
import { missedTolerance } from '../../core/geometry/object.ts'
import { kindOf } from '../../core/geometry/shapes.ts'
import { formatCount } from '../numbers.ts'
import { useModelling } from '../stores/modelling.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useView } from '../stores/view.ts'
import { colourOf } from '../viewport/colours.ts'
import { kindIcons } from './kind-icons.ts'
import type { TreeRow } from './use-tree.ts'

const { row } = defineProps<{ row: TreeRow }>()
const emit = defineEmits<{ toggle: [] }>()
const project = useProject()
const selection = useSelection()
const modelling = useModelling()
const view = useView()
const input = useTemplateRef('input')

const isFeature = computed(() => row.object === undefined)
const result = computed(() => project.results[row.feature.id])
const working = computed(() => isFeature.value && project.outdated.has(row.feature.id))
const error = computed(() => (working.value ? undefined : result.value?.error))
const doubtful = computed(() =>
  result.value?.objects.some((object) => missedTolerance(object) || object.figures?.converged === false),
)
const objects = computed(() => (row.object ? [row.object] : project.objectsOf({ feature: row.feature.id })))
const visible = computed(() =>
  objects.value.length > 0 ? objects.value.some((each) => each.visible) : row.feature.visible,
)
const colour = computed(() => colourOf(project.present, row.feature, objects.value[0], view.theme))
const icon = computed(() => {
  const shape = objects.value[0]?.shape
  return error.value ? CircleAlert : kindIcons[shape ? kindOf(shape) : 'curve']
})

watch(input, (field) => setTimeout(() => (field?.focus(), field?.select())))

function endRenaming(keep: boolean): void {
  if (view.renaming !== row.key) return
  view.renaming = undefined
  if (keep) modelling.rename(row.feature.id, row.object?.id, input.value?.value ?? '')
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
    :class="{ child: !isFeature, quiet: !visible }"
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
      <input
        v-if="view.renaming === row.key"
        ref="input"
        class="field"
        aria-label="New name"
        :value="row.name"
        @click.stop
        @blur="endRenaming(true)"
        @keydown.stop
        @keydown.enter="endRenaming(true)"
        @keydown.esc="endRenaming(false)"
      />
      <span v-else class="clipped name" :title="row.name">{{ row.name }}</span>
      <span v-if="row.count > 1" class="quiet">{{ formatCount(row.count) }}</span>
      <Hourglass v-if="working" class="quiet late" />
      <span v-else-if="isFeature && doubtful" class="inline" title="It missed its tolerance, or did not converge.">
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
    <p v-if="error" class="error reason" :title="error">{{ error }}</p>
  </li>
</template>

<style scoped>
li {
  border-radius: 5px;
}
li:hover {
  background: var(--hover);
}
li[aria-selected='true'] {
  background: var(--chosen);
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
  border-bottom: 5px solid transparent;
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
