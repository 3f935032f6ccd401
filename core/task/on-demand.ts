/** Modules that are too heavy to load at start, and that only load asynchronously, for code that is synchronous. */
import type { Plan } from './plan.ts'
import { Refusal } from './refusal.ts'

/** Thrown through work that needs a module which is not there yet. `withModules` loads it and starts the work again. */
export class NotLoaded extends Refusal {
  override name = 'NotLoaded'

  constructor(
    message: string,
    readonly load: () => Promise<void>,
  ) {
    super(message)
  }
}

export interface OnDemand<Module> {
  /** The module, or a `NotLoaded`. Call it before any long work, since what came before it is done again. */
  get(): Module
  load(): Promise<void>
  /** Forgets an instance that is damaged or has grown large. The next use loads another. */
  discard(): void
}

/** `label` names the module for the user, as "the CAD kernel", and `libraryCall` is the export that loads it. */
export function onDemand<Module>(label: string, libraryCall: string, start: () => Promise<Module>): OnDemand<Module> {
  let instance: Module | undefined
  let loading: Promise<void> | undefined
  const load = (): Promise<void> =>
    (loading ??= start().then(
      (module) => void (instance = module),
      (error: unknown) => {
        loading = undefined
        const cause = error instanceof Error ? error.message : String(error)
        throw new Refusal(`Could not load ${label} (${cause}). Install Osculant again.`)
      },
    ))
  return {
    get() {
      if (instance) return instance
      throw new NotLoaded(`This needs ${label}, which is not loaded. Call "await ${libraryCall}()" first.`, load)
    },
    load,
    discard: () => (instance = loading = undefined),
  }
}

const MOST_LOADS = 4

const isPlan = (value: unknown): value is Plan<unknown> =>
  Object.prototype.toString.call(value) === '[object Generator]'

/** Runs pure work, again each time that it has had to wait for a module. Only `runPlanOn` can wait. */
export function* withModules<Result>(work: () => Result | Plan<Result>): Plan<Result> {
  for (let loads = 0; ; loads++) {
    try {
      const started = work()
      return isPlan(started) ? yield* started as Plan<Result> : started
    } catch (error) {
      if (!(error instanceof NotLoaded) || loads === MOST_LOADS) throw error
      yield error
    }
  }
}
