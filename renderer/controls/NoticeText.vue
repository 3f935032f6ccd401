<script setup lang="ts">
import { CircleAlert, Info, TriangleAlert } from 'lucide-vue-next'
import type { Notice } from '../stores/notices.ts'

defineProps<{ notice: Notice }>()
const icons = { info: Info, warning: TriangleAlert, error: CircleAlert }
</script>

<template>
  <div class="message words">
    <component :is="icons[notice.tone]" :class="notice.tone" />
    <div>
      <b>{{ notice.title }}</b>
      <p v-for="line in notice.lines" :key="line" class="quiet">{{ line }}</p>
    </div>
  </div>
</template>

<style scoped>
.words {
  display: flex;
  gap: 8px;
}
.lucide {
  margin-top: 1px;
}
b {
  font-weight: 600;
}
</style>
