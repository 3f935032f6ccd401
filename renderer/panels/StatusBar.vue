<script setup lang="ts">
import { computed } from 'vue'
import { missedTolerance } from '../../core/geometry/object.ts'
import { counted, formatNumber } from '../numbers.ts'
import { useDisplays } from '../stores/displays.ts'
import { useGumball } from '../stores/gumball.ts'
import { useNotices } from '../stores/notices.ts'
import { useProject } from '../stores/project.ts'
import { useSelection } from '../stores/selection.ts'
import { useTools } from '../stores/tools.ts'
import { useView } from '../stores/view.ts'
import { gridFor } from '../viewport/grid.ts'
import { totalFigures } from './figures.ts'
import NoticeLog from './NoticeLog.vue'

const project = useProject()
const selection = useSelection()
const displays = useDisplays()
const gumball = useGumball()
const notices = useNotices()
const tools = useTools()
const view = useView()

const work = computed(() => {
  const chore = notices.chores.at(-1)
  if (chore) return { ...chore, cancel: () => chore.controller.abort() }
  const [id, activity] = Object.entries(project.activities)[0] ?? []
  if (!id || !activity) return undefined
  const label = `${project.feature(id)?.name}: ${activity.message ?? 'computing'}`
  return { label, fraction: activity.fraction, cancel: project.cancel }
})
const deviation = computed(() => totalFigures(selection.objects).deviation)
const missed = computed(() => selection.objects.some(missedTolerance))
const gridStep = computed(() => (void view.moves, gridFor(view.rig, view.settings.planeAxis).step))
</script>

<template>
  <footer :aria-busy="!!work || !displays.settled" aria-label="Status">
    <div v-if="work" class="inline lead">
      <progress :value="work.fraction" aria-label="Progress" />
      <button class="button" @click="work.cancel()">Cancel</button>
      <span class="clipped">{{ work.label }}</span>
    </div>
    <span v-else class="clipped lead quiet">
      <template v-if="tools.drag || tools.tool"
        >X, Y or Z locks an axis. Alt suspends snapping. Escape cancels.</template
      >
      <template v-else-if="gumball.drag"
        >C makes a copy. Shift scales evenly. Alt suspends snapping. Escape cancels.</template
      >
      <template v-else-if="selection.objects.length > 0"
        >{{ counted(selection.objects.length, 'object') }} selected</template
      >
      <template v-else>Drag to select, right-drag to orbit, with Shift to pan. Scroll to zoom.</template>
    </span>
    <span v-if="tools.place">
      {{ tools.place.point.map((value) => formatNumber(value, 7)).join(', ') }}
      <span v-if="tools.place.snap" class="quiet">({{ tools.place.snap }})</span>
    </span>
    <output v-if="deviation !== undefined" :class="{ warning: missed }" aria-label="Deviation">
      Deviation {{ formatNumber(deviation, 3) }} {{ project.units }}{{ missed ? ', over the tolerance' : '' }}
    </output>
    <span class="quiet">Grid {{ formatNumber(gridStep) }} {{ project.units }}</span>
    <NoticeLog />
  </footer>
</template>

<style scoped>
footer {
  display: flex;
  gap: 20px;
  align-items: center;
  height: 28px;
  padding: 0 12px;
  border-top: 1px solid var(--line);
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
.lead {
  flex: 1;
  gap: 10px;
}
progress {
  flex: none;
  width: 140px;
  accent-color: var(--accent);
}
.button {
  height: 22px;
}
</style>
