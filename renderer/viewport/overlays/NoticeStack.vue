<script setup lang="ts">
import { X } from 'lucide-vue-next'
import NoticeText from '../../controls/NoticeText.vue'
import { useNotices } from '../../stores/notices.ts'

const notices = useNotices()
</script>

<template>
  <div class="stack">
    <div
      v-for="(notice, index) in notices.notices"
      :key="notice.id"
      class="floating notice"
      :class="{ older: index < notices.notices.length - 1 }"
      :role="notice.tone === 'error' ? 'alert' : 'status'"
      @pointerenter="notices.hold(notice)"
      @focusin="notices.hold(notice)"
      @pointerleave="notices.expire(notice)"
      @focusout="notices.expire(notice)"
    >
      <NoticeText :notice class="text" tabindex="0" />
      <button class="icon-button" aria-label="Dismiss" @click="notices.dismiss(notice.id)"><X /></button>
    </div>
  </div>
</template>

<style scoped>
.stack {
  position: absolute;
  bottom: 10px;
  left: 96px;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  width: clamp(240px, 100% - 356px, 440px);
}
.notice {
  display: flex;
  padding: 0 0 0 10px;
}
/* Only the newest shows its lines, until another is pointed at. */
.text {
  flex: 1;
  max-height: 4lh;
  margin: 5px 0;
  overflow: hidden auto;
}
.older .text {
  max-height: 1lh;
  overflow: hidden;
}
.notice:is(:hover, :focus-within) .text {
  max-height: 12lh;
  overflow-y: auto;
}
</style>
