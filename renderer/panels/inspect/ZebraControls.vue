<script setup lang="ts">
import { useView } from '../../stores/view.ts'

const { settings } = useView()
</script>

<template>
  <label class="row">
    <span>Stripes</span>
    <span class="inline">
      <input v-model.number="settings.zebraStripes" type="range" min="2" max="100" aria-label="Stripes" />
      <output>{{ settings.zebraStripes }}</output>
    </span>
  </label>
  <label class="row">
    <span>Direction</span>
    <span class="inline">
      <input v-model.number="settings.zebraAngle" type="range" min="0" max="180" step="5" aria-label="Direction" />
      <output>{{ settings.zebraAngle }}°</output>
    </span>
  </label>
</template>

<style scoped>
input {
  flex: 1;
  min-width: 0;
}
output {
  width: 4ch;
  text-align: right;
  font-variant-numeric: tabular-nums;
}
</style>
