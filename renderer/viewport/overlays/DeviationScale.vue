<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber, formatShare, formatSigned } from '../../numbers.ts'
import { useDeviationMap } from '../../stores/deviation-map.ts'

const map = useDeviationMap()
const tallest = computed(() => Math.max(...map.bars.map(({ share }) => share)))
const gradient = computed(() => `linear-gradient(to right, ${map.stops?.filter((_, at) => at % 4 === 0)})`)
</script>

<template>
  <div class="quiet">{{ formatShare(map.share ?? 0) }} within ±{{ formatNumber(map.band) }}</div>
  <div class="histogram" role="img" aria-label="Histogram of the signed distance">
    <div
      v-for="({ share, colour }, index) in map.bars"
      :key="index"
      :style="{ background: colour, height: share > 0 ? `max(1px, ${(100 * share) / tallest}%)` : 0 }"
    />
  </div>
  <div class="bar" :style="{ background: gradient }" />
  <div class="ends">
    <span v-for="(end, index) in map.comparison?.signed" :key="index">{{ formatSigned(end) }}</span>
  </div>
</template>

<style scoped>
.histogram {
  display: flex;
  align-items: end;
  gap: 1px;
  height: 44px;
}
.histogram > div {
  flex: 1;
}
.bar {
  height: 10px;
  border-radius: 2px;
}
.ends {
  display: flex;
  justify-content: space-between;
}
</style>
