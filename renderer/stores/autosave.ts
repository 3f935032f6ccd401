import { watch } from 'vue'
import { host } from '../services.ts'
import { useBoxSelection } from './box-selection.ts'
import { useDocument } from './document.ts'
import { useGumball } from './gumball.ts'
import { useNotices } from './notices.ts'
import { useProject } from './project.ts'

/** In milliseconds: how long after an edit the work is kept. A large project waits ten times what keeping it took. */
const DELAY = 1000

/** Offers the work that a crash or a closed window left behind. It stays on offer until it is opened or discarded. */
export async function offerRecovery(): Promise<void> {
  const document = useDocument()
  const recovery = await host.takeRecovery().catch(() => undefined)
  if (!recovery) return
  const text = `“${recovery.name}” had unsaved changes when its window closed, on ${new Date(recovery.savedAt).toLocaleString()}.`
  let answer: string | undefined
  while (!answer) answer = await useNotices().ask('Recover unsaved work?', text, ['Recover', 'Discard'])
  if (answer === 'Discard') await host.keepRecovery()
  else if (await document.open({ name: `${recovery.name}.osculant`, bytes: recovery.bytes })) document.markUnsaved()
}

/**
 * Keeps unsaved work with the host, and forgets it once it is saved or given up. Until `recovered` settles, what the host
 * keeps is the work on offer, and is left alone.
 */
export function startAutosave(recovered: Promise<void>): void {
  const project = useProject()
  const document = useDocument()
  let timer: ReturnType<typeof setTimeout> | undefined
  let delay = DELAY
  let warned = false

  async function keep(): Promise<void> {
    await recovered
    // Handing a large project to the engine would make a drag stutter.
    while (useGumball().drag || useBoxSelection().box) await new Promise((done) => setTimeout(done, DELAY))
    timer = undefined
    const started = Date.now()
    const { present } = project
    try {
      const bytes = document.unsaved ? await document.encode() : undefined
      await host.keepRecovery(bytes && document.unsaved ? { name: document.name, savedAt: started, bytes } : undefined)
      document.kept = present
    } catch (error) {
      if (!warned) useNotices().tell('warning', 'Autosave failed. Save your work.', [(error as Error).message])
      warned = true
    }
    delay = Math.max(DELAY, 10 * (Date.now() - started))
  }

  watch([() => project.present, () => document.unsaved], () => {
    if (document.unsaved) timer ??= setTimeout(keep, delay)
    else void keep()
  })
  host.onCloseRequested(async () => {
    if (!(await document.mayClose())) return false
    clearTimeout(timer)
    await host.keepRecovery().catch(() => undefined)
    return true
  })
}
