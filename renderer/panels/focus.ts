import { nextTick } from 'vue'

/**
 * Leaves the keyboard at the head of a new feature's parameters, so that Tab goes to the first. It goes to no field,
 * where it would swallow the keys of commands, and it stays in a field that has it.
 */
export async function focusParameters(): Promise<void> {
  await nextTick()
  await new Promise((done) => setTimeout(done))
  if (document.activeElement?.closest('input, textarea, [role=dialog]')) return
  document.querySelector<HTMLElement>('[data-parameters]')?.focus({ preventScroll: true })
}

/** Moves the keyboard to the next of the window's regions, or to the one before. */
export function focusNextRegion(step: 1 | -1): void {
  const regions = [...document.querySelectorAll<HTMLElement>('[data-region]')]
  const at = regions.findIndex((region) => region.contains(document.activeElement))
  const region = regions.at((Math.max(at, step < 0 ? 0 : -1) + step) % regions.length)
  const stops = ['[data-parameters]', '[tabindex="0"]', 'input, button']
  stops
    .map((stop) => region?.querySelector<HTMLElement>(stop))
    .find(Boolean)
    ?.focus()
}
