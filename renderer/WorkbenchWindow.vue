<script setup lang="ts">
import { SplitterGroup, SplitterPanel, SplitterResizeHandle, TooltipProvider } from 'reka-ui'
import ContextMenu from './controls/ContextMenu.vue'
import DialogLayer from './dialogs/DialogLayer.vue'
import FeatureTree from './panels/FeatureTree.vue'
import SidePanel from './panels/SidePanel.vue'
import StatusBar from './panels/StatusBar.vue'
import TopBar from './panels/TopBar.vue'
import { useWindow } from './use-window.ts'
import ViewportPane from './viewport/ViewportPane.vue'

const { dropping } = useWindow()
</script>

<template>
  <TooltipProvider :delay-duration="450">
    <div class="window">
      <TopBar data-region />
      <SplitterGroup as="main" direction="horizontal" auto-save-id="osculant.panels" class="panes">
        <SplitterPanel :default-size="17" :min-size="11" :max-size="35"><FeatureTree data-region /></SplitterPanel>
        <SplitterResizeHandle class="divider" aria-label="Resize the feature tree" />
        <SplitterPanel :min-size="25"><ViewportPane data-region /></SplitterPanel>
        <SplitterResizeHandle class="divider" aria-label="Resize the side panel" />
        <SplitterPanel :default-size="24" :min-size="17" :max-size="50"><SidePanel data-region /></SplitterPanel>
      </SplitterGroup>
      <StatusBar />
    </div>
    <div v-if="dropping" class="drop">Drop to open</div>
    <ContextMenu />
    <DialogLayer />
  </TooltipProvider>
</template>

<style scoped>
.window {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
  height: 100vh;
}
.divider {
  width: 1px;
  background: var(--line);
}
.divider:is([data-state='hover'], [data-state='drag'], :focus-visible) {
  z-index: 1;
  outline: 1px solid var(--accent);
  background: var(--accent);
}
.drop {
  position: fixed;
  inset: 8px;
  display: grid;
  place-content: center;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: color-mix(in srgb, var(--panel) 80%, transparent);
  font-size: 20px;
  pointer-events: none;
}
</style>
