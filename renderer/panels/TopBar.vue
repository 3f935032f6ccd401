<script setup lang="ts">
import { MenubarContent, MenubarMenu, MenubarPortal, MenubarRoot, MenubarTrigger } from 'reka-ui'
import { computed } from 'vue'
import { menuBar, toolbar } from '../commands/menus.ts'
import CommandButton from '../controls/CommandButton.vue'
import MenuEntries from '../controls/MenuEntries.vue'
import type { MenuItem } from '../host/host.ts'
import { host } from '../services.ts'
import { useCommands } from '../stores/commands.ts'

const commands = useCommands()
const menus = computed(() => (host.setMenus ? [] : (commands.menuOf(menuBar) as MenuItem[])))

/** A command that moved the focus, to a dialog or a field, keeps it there. */
function keepFocus(event: Event): void {
  if (document.activeElement?.closest('input, [role=dialog], [data-parameters]')) event.preventDefault()
}
</script>

<template>
  <header>
    <h1 class="unseen">Osculant</h1>
    <MenubarRoot v-if="menus.length > 0" class="cluster" aria-label="Menus">
      <MenubarMenu v-for="menu in menus" :key="menu.label" :value="menu.label">
        <MenubarTrigger class="trigger">{{ menu.label }}</MenubarTrigger>
        <MenubarPortal>
          <MenubarContent class="floating menu" :side-offset="4" @close-auto-focus="keepFocus">
            <MenuEntries :entries="menu.items ?? []" />
          </MenubarContent>
        </MenubarPortal>
      </MenubarMenu>
    </MenubarRoot>
    <div class="tools">
      <div v-for="group in toolbar" :key="group[0]" class="cluster">
        <CommandButton v-for="id in group" :id :key="id" tabindex="-1" />
      </div>
    </div>
    <div class="cluster last"><CommandButton id="palette" /><CommandButton id="theme" /></div>
  </header>
</template>

<style scoped>
header {
  display: flex;
  padding: 4px 0;
  border-bottom: 1px solid var(--line);
}
.cluster {
  display: flex;
  padding: 0 4px;
}
/* Groups that do not fit fall out of sight. All of their commands are on the menus. */
.tools {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  height: 28px;
  overflow: clip;
}
.tools > .cluster {
  border-left: 1px solid var(--line);
}
.last {
  margin-left: auto;
}
.trigger {
  padding: 0 7px;
}
.trigger:is(:hover, [data-state='open']) {
  background: var(--hover);
}
</style>
