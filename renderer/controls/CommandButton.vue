<script setup lang="ts">
import { TooltipContent, TooltipPortal, TooltipRoot, TooltipTrigger } from 'reka-ui'
import { computed } from 'vue'
import { shortcutText } from '../commands/command.ts'
import { useCommands } from '../stores/commands.ts'

const { id } = defineProps<{ id: string; tabindex?: string }>()
const commands = useCommands()
const command = computed(() => commands.named(id))
</script>

<template>
  <TooltipRoot v-if="command" disable-hoverable-content ignore-non-keyboard-focus>
    <TooltipTrigger
      class="icon-button"
      :tabindex
      :aria-label="command.label"
      :aria-pressed="command.checked"
      :disabled="command.enabled === false"
      @click="commands.run(id)"
    >
      <component :is="command.icon" />
    </TooltipTrigger>
    <TooltipPortal>
      <TooltipContent class="floating tooltip" side="bottom" :side-offset="6" :collision-padding="8">
        <b>{{ command.label }}</b> <kbd v-if="command.shortcuts">{{ shortcutText(command.shortcuts[0]) }}</kbd>
        <p v-if="command.help" class="quiet">{{ command.help }}</p>
      </TooltipContent>
    </TooltipPortal>
  </TooltipRoot>
</template>
