/**
 * On Windows and Linux, letting go of Alt gives the focus to the menu bar unless the page takes that event. It does
 * when Alt was held for the pointer, to orbit or to suspend snapping. A plain tap still reaches the menus.
 */
export function keepFocusAfterAltDrags(target: EventTarget): void {
  let wasForPointer = false
  const note = (event: Event): void => void (wasForPointer ||= (event as PointerEvent).altKey)
  for (const type of ['pointerdown', 'pointermove', 'wheel'])
    target.addEventListener(type, note, { capture: true, passive: true })
  target.addEventListener('keyup', (event) => {
    if ((event as KeyboardEvent).key !== 'Alt') return
    if (wasForPointer) event.preventDefault()
    wasForPointer = false
  })
}
