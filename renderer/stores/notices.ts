import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import { Cancelled, type Watcher } from '../engine/client.ts'

export interface Notice {
  id: number
  tone: 'info' | 'warning' | 'error'
  title: string
  lines: string[]
}

export interface Question {
  title: string
  text: string
  /** The first is the default. Dismissing the question answers undefined. */
  answers: string[]
  settle(answer?: string): void
}

export interface Chore {
  label: string
  fraction: number
  controller: AbortController
}

/** In milliseconds. A notice that has gone is still in the log. */
const lifetimes = { info: 5000, warning: 10_000, error: 15_000 }
const [MOST_NOTICES, MOST_LOGGED] = [3, 100]

/** What the window tells and asks the user, and the progress of work that is not a feature's. */
export const useNotices = defineStore('notices', () => {
  const notices = shallowRef<Notice[]>([])
  const question = shallowRef<Question>()
  const chores = shallowRef<Chore[]>([])
  /** All since the project was opened, oldest first. */
  const log = shallowRef<Notice[]>([])
  /** Those that went by themselves, and that the user may have missed. */
  const unread = shallowRef<Notice[]>([])
  const timers = new WeakMap<Notice, ReturnType<typeof setTimeout>>()
  let lastId = 0

  function dismiss(id: number): void {
    notices.value = notices.value.filter((notice) => notice.id !== id)
  }

  const hold = (notice: Notice): void => clearTimeout(timers.get(notice))

  /** Lets a notice go after its time, unless it is held. */
  function expire(notice: Notice): void {
    hold(notice)
    timers.set(
      notice,
      setTimeout(() => {
        if (notices.value.includes(notice)) unread.value = [...unread.value, notice].slice(-MOST_LOGGED)
        dismiss(notice.id)
      }, lifetimes[notice.tone]),
    )
  }

  function tell(tone: Notice['tone'], title: string, lines: string[] = []): void {
    const notice = { id: ++lastId, tone, title, lines }
    notices.value = [...notices.value.filter((other) => other.title !== title), notice].slice(-MOST_NOTICES)
    log.value = [...log.value, notice].slice(-MOST_LOGGED)
    expire(notice)
  }

  const markRead = (): void => void (unread.value = [])
  const clear = (): void => void (notices.value = log.value = unread.value = [])

  function ask(title: string, text: string, answers: string[]): Promise<string | undefined> {
    question.value?.settle()
    return new Promise((resolve) => {
      const settle = (answer?: string): void => {
        question.value = undefined
        resolve(answer)
      }
      question.value = { title, text, answers, settle }
    })
  }

  /** Runs work under the status bar's progress and Cancel. A failure is shown under `failed`, and gives undefined. */
  async function attempt<Result>(
    label: string,
    failed: string,
    work: (watcher: Watcher) => Promise<Result>,
  ): Promise<Result | undefined> {
    const controller = new AbortController()
    const progress = (fraction: number): void => {
      chores.value = chores.value.map((chore) => (chore.controller === controller ? { ...chore, fraction } : chore))
    }
    chores.value = [...chores.value, { label, fraction: 0, controller }]
    try {
      return await work({ signal: controller.signal, progress })
    } catch (error) {
      if (!(error instanceof Cancelled)) tell('error', failed, [(error as Error).message])
      return undefined
    } finally {
      chores.value = chores.value.filter((chore) => chore.controller !== controller)
    }
  }

  return { notices, log, unread, question, chores, tell, hold, expire, dismiss, markRead, clear, ask, attempt }
})
