<script setup lang="ts">
import { computed } from 'vue'
import type { Graph } from '../../../core/engine/view/inspect.ts'
import { isCurve } from '../../../core/geometry/shapes.ts'
import LinePlot, { type Series } from '../../controls/LinePlot.vue'
import { useInspection } from '../../stores/inspection.ts'
import { useProject } from '../../stores/project.ts'
import { useSelection } from '../../stores/selection.ts'
import { useView } from '../../stores/view.ts'
import FigureList from '../FigureList.vue'
import DeviationFigures from './DeviationFigures.vue'
import { fieldLabels } from './fields.ts'
import MeshFindings from './MeshFindings.vue'
import { reportRows } from './report-rows.ts'
import WorstElements from './WorstElements.vue'
import ZebraControls from './ZebraControls.vue'

const inspection = useInspection()
const { report, deviation } = inspection
const project = useProject()
const selection = useSelection()
const { settings } = useView()

const hasCurves = computed(() => selection.objects.some(({ shape }) => isCurve(shape)))
const hasSheets = computed(() => selection.objects.some(({ shape }) => !isCurve(shape)))
const seriesOf = (points: Graph): Series[] => [{ name: 'graph', colour: 'var(--accent)', points }]
const withIdentity = (points: Graph): Series[] => [
  { name: 'identity', colour: 'var(--quiet)', dashed: true, points: [points[0], points[points.length - 1]] },
  ...seriesOf(points),
]
</script>

<template>
  <p v-if="selection.objects.length === 0" class="group quiet">
    Select a curve, surface or mesh to measure it, or two objects for the distance between them.
  </p>
  <template v-else>
    <section class="group" aria-label="Show">
      <label v-if="hasCurves" class="check"><input v-model="settings.comb" type="checkbox" />Curvature comb</label>
      <template v-if="hasSheets">
        <label class="row">
          <span>Colour map</span>
          <select v-model="settings.field">
            <option v-for="(label, name) in fieldLabels" :key="name" :value="name">{{ label }}</option>
          </select>
        </label>
        <div class="inline wrap toggles">
          <label class="check"><input v-model="settings.zebra" type="checkbox" />Zebra</label>
          <label class="check"><input v-model="settings.normals" type="checkbox" />Normals</label>
          <label class="check"><input v-model="settings.wireframe" type="checkbox" />Wireframe</label>
        </div>
        <ZebraControls v-if="settings.zebra" />
      </template>
    </section>
    <section v-if="inspection.comparable" class="group" aria-label="Deviation" :aria-busy="deviation.busy">
      <h3 class="heading">
        {{
          selection.feature?.inputs.length && selection.objects.length !== 2 ? 'Deviation from the source' : 'Deviation'
        }}
      </h3>
      <DeviationFigures />
      <p v-if="deviation.error" class="error message">{{ deviation.error }}</p>
      <p v-else-if="!deviation.result" class="quiet">Measuring…</p>
      <label v-else class="check"><input v-model="settings.hairs" type="checkbox" />Mark it in the view</label>
    </section>
    <section class="group" aria-label="Figures" :aria-busy="report.busy">
      <h3 class="heading">Figures</h3>
      <FigureList v-if="report.result" :rows="reportRows(report.result.reports, project.units)" />
      <p v-else-if="report.error" class="error message">{{ report.error }}</p>
      <p v-else class="quiet">Measuring…</p>
    </section>
    <WorstElements v-if="report.result?.worstCells" :cells="report.result.worstCells" />
    <MeshFindings v-if="report.result?.defects" :defects="report.result.defects" :report="report.result.reports[0]" />
    <section v-if="report.result?.curvature" class="group" aria-label="Plots">
      <LinePlot
        :series="seriesOf(report.result.curvature)"
        :title="`Curvature (1/${project.units})`"
        :x-label="`arc length (${project.units})`"
      />
      <LinePlot
        v-if="report.result.torsion?.some(({ y }) => y !== 0)"
        :series="seriesOf(report.result.torsion)"
        :title="`Torsion (1/${project.units})`"
        :x-label="`arc length (${project.units})`"
      />
      <p v-else class="quiet">The curve is plane, so it has no torsion.</p>
      <LinePlot
        v-if="report.result.reparametrization"
        :series="withIdentity(report.result.reparametrization)"
        title="Reparametrization φ (dashed: none)"
        x-label="place along the elements"
      />
    </section>
  </template>
</template>

<style scoped>
.toggles {
  column-gap: 14px;
}
</style>
