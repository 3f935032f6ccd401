/** McNeel's openNURBS as WebAssembly, which loads on first use. */
import type { RhinoModule } from 'rhino3dm'
import { onDemand } from '../../task/on-demand.ts'
import { Refusal } from '../../task/refusal.ts'

export type Rhino = RhinoModule

/** Has an object of the library freed when the work ends. */
export type Hold = <Item>(item: Item) => Item

const library = onDemand('the 3DM library', 'loadRhino', async () => {
  // @ts-expect-error The package declares types for its CommonJS entry alone.
  const { default: start } = await import('rhino3dm/rhino3dm.module.js')
  return (await start({ print() {}, printErr() {} })) as Rhino
})

/** Loads the library that reads and writes .3dm files. Later calls cost nothing. */
export const loadRhino = (): Promise<void> => library.load()

export const needRhino = (): void => void library.get()

/** The tables have a `delete` of their own, which hides the one that frees them. */
function free(item: unknown): void {
  let base = item as { delete(): void } | null | undefined
  while (base && !Object.hasOwn(base, 'isDeleted')) base = Object.getPrototypeOf(base)
  base?.delete.call(item)
}

/** Runs work whose result is plain data. A failure within the library is a refusal that says `failure`. */
export function withRhino<Result>(failure: string, work: (rhino: Rhino, hold: Hold) => Result): Result {
  const rhino = library.get()
  let held: unknown[] = []
  try {
    return work(rhino, (item) => (held.push(item), item))
  } catch (error) {
    // A C++ exception arrives as a number or a WebAssembly.Exception.
    if (error instanceof Error && !(error instanceof WebAssembly.RuntimeError)) throw error
    held = []
    library.discard()
    throw new Refusal(failure, { cause: error })
  } finally {
    for (const item of held.reverse()) free(item)
  }
}
