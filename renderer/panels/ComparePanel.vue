<script setup lang="ts">
import { computed } from 'vue'
import LinePlot, { type Series } from '../controls/LinePlot.vue'
import { formatNumber } from '../numbers.ts'
import { useComparison } from '../stores/comparison.ts'
import { useProject } from '../stores/project.ts'

/** Told apart with any colour vision, and in both themes: Okabe and Ito's set, extended. */
const COLOURS = [
  '#3b8fd6',
  '#e69f00',
  '#009e73',
  '#d55e00',
  '#cc79a7',
  '#8a8f98',
  '#56b4e9',
  '#9a7fe0',
  '#a3a832',
  '#b07a5a',
  '#e0567a',
  '#2fb5b5',
]

const comparison = useComparison()
const project = useProject()
const axisLabel = computed(() => comparison.outcome?.axis ?? 'degree')

const series = computed(() =>
  (comparison.outcome?.study.series ?? []).map(
    ({ method, points, rate }, index): Series & { rate?: number; refusal?: string } => ({
      name: method,
      colour: COLOURS[index % COLOURS.length],
      rate,
      refusal: points.find((point) => point.refusal)?.refusal,
      points: points.flatMap(({ x, error }) =>
        error === undefined
          ? []
          : {
              x,
              y: Math.max(error, 1e-17),
              label: `${comparison.labelOf(method)}, ${axisLabel.value} ${x}: ${formatNumber(error, 3)}`,
            },
      ),
    }),
  ),
)
</script>

<template>
  <p v-if="!comparison.source" class="group quiet">
    Select one curve, surface or curved mesh, to see how fast each method converges on it.
  </p>
  <template v-else>
    <section class="group" aria-label="Methods">
      <h3 class="heading clipped">Methods on {{ comparison.source.name }}</h3>
      <div class="methods">
        <label v-for="{ name, label } in comparison.offered" :key="name" class="check">
          <input v-model="comparison.choice.methods" type="checkbox" :value="name" />{{ label }}
        </label>
      </div>
      <div class="inline">
        <select v-if="comparison.kind === 'curve'" v-model="comparison.curveAxis" aria-label="Vary">
          <option value="degree">Degree</option>
          <option value="segments">Segments</option>
        </select>
        <span v-else class="quiet grow">Degree</span>
        <input v-model.number="comparison.choice.from" class="field" aria-label="From" />
        <span class="quiet">to</span>
        <input v-model.number="comparison.choice.to" class="field" aria-label="To" />
        <button
          class="button primary"
          :disabled="comparison.running || comparison.steps.length === 0 || comparison.choice.methods.length === 0"
          @click="comparison.run"
        >
          Run
        </button>
      </div>
    </section>
    <section v-if="comparison.outcome" class="group" aria-label="Convergence">
      <LinePlot
        :series
        :title="`Deviation (${project.units})`"
        :x-label="axisLabel"
        :log-x="axisLabel === 'segments'"
        log-y
        :height="230"
        @choose="comparison.apply"
      />
      <div v-for="{ name, colour, rate, refusal } in series" :key="name">
        <div class="inline">
          <span class="swatch" :style="{ background: colour }" /><span class="grow">{{
            comparison.labelOf(name)
          }}</span>
          <span v-if="rate !== undefined" class="quiet">{{
            axisLabel === 'degree' ? `${rate.toFixed(2)} digits a degree` : `order ${rate.toFixed(2)}`
          }}</span>
        </div>
        <p v-if="refusal" class="quiet message">{{ refusal }}</p>
      </div>
      <p class="quiet">Click a point to make that fit.</p>
    </section>
  </template>
</template>

<style scoped>
.methods {
  display: flex;
  flex-wrap: wrap;
  gap: 5px 14px;
}
.inline {
  flex-wrap: wrap;
}
select {
  flex: 1 0 96px;
}
.field {
  flex: 0 0 42px;
}
.grow {
  flex: 1;
}
.swatch {
  width: 14px;
  height: 3px;
}
</style>
