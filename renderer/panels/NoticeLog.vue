<script setup lang="ts">
import { MessageSquareText } from 'lucide-vue-next'
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui'
import { computed } from 'vue'
import NoticeText from '../controls/NoticeText.vue'
import { useNotices } from '../stores/notices.ts'

const notices = useNotices()
const tone = computed(() => ['error', 'warning'].find((each) => notices.unread.some((notice) => notice.tone === each)))
</script>

<template>
  <PopoverRoot v-if="notices.log.length > 0" @update:open="notices.markRead">
    <PopoverTrigger class="inline" :class="tone ?? 'quiet'" aria-label="Messages" title="Messages">
      <MessageSquareText />{{ notices.log.length }}
    </PopoverTrigger>
    <PopoverPortal>
      <PopoverContent class="floating log" side="top" align="end" :side-offset="8" aria-label="Messages">
        <NoticeText v-for="notice in notices.log.toReversed()" :key="notice.id" :notice />
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style>
.floating.log {
  z-index: 30;
  display: grid;
  gap: 10px;
  width: 440px;
  max-height: 60vh;
  padding: 12px;
  overflow-y: auto;
  outline: 0;
}
</style>
