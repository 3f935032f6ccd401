<script setup lang="ts">
import { useView } from '../../stores/view.ts'

const { settings } = useView()
</script>

<template>
  <label class="floating inline">
    <b>Comb</b>
    <input
      type="range"
      aria-label="Comb length"
      min="-1.5"
      max="1.5"
      step="0.05"
      :value="Math.log10(settings.combScale)"
      @input="settings.combScale = 10 ** ($event.target as HTMLInputElement).valueAsNumber"
    />
  </label>
</template>

<style scoped>
input[type='range'] {
  width: 110px;
}
</style>
