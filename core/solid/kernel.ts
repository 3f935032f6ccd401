/** Open CASCADE as WebAssembly. It loads on first use, and keeps nothing from one piece of work to the next. */
import type { OpenCascadeInstance, TopoDS_Shape } from 'replicad-opencascadejs'
import { onDemand } from '../task/on-demand.ts'
import { Refusal } from '../task/refusal.ts'
import { watched } from '../task/watchdog.ts'

export type Kernel = OpenCascadeInstance
export type KernelShape = TopoDS_Shape

const PAGE = 65_536
const MOST_BYTES = 3 * 2 ** 30
/** What any piece of work is given, before what its size adds. */
const LEAST_SECONDS = 120

/**
 * Gives a function that puts the memory back as it is now. This build's destructors leave some of every file and shape
 * behind; going back frees all of it at once, and undoes whatever a failure left half done.
 */
function checkpoint(memory: WebAssembly.Memory): () => void {
  const words = new BigUint64Array(memory.buffer)
  // The allocator marks the end of what it has taken, and never counts on memory beyond it being zero.
  const halves = new Uint32Array(memory.buffer)
  let end = halves.length
  while (end > 0 && halves[end - 1] === 0) end--
  const saved = words.slice(0, (PAGE / 8) * Math.ceil((4 * end) / PAGE + 1))
  return () => new BigUint64Array(memory.buffer).set(saved)
}

const kernel = onDemand('the CAD kernel', 'loadKernel', async () => {
  const { default: start } = await import('replicad-opencascadejs')
  const instance = await start({ print() {}, printErr() {} })
  const memory = (instance as Kernel & { wasmMemory: WebAssembly.Memory }).wasmMemory
  const grow = memory.grow.bind(memory)
  memory.grow = (pages) => (memory.buffer.byteLength + pages * PAGE > MOST_BYTES ? grow(2 ** 16) : grow(pages))
  // The first reader builds the tables of STEP, which are then kept. With that first object the bindings also decide
  // whether to use finalizers, and they must not: one would free an address that has since been given to another.
  const { FinalizationRegistry } = globalThis
  try {
    Object.assign(globalThis, { FinalizationRegistry: undefined })
    new instance.STEPControl_Reader().delete()
  } finally {
    Object.assign(globalThis, { FinalizationRegistry })
  }
  return { instance, memory, reset: checkpoint(memory) }
})

/** Loads the CAD kernel, which reading STEP and making solids need. Later calls cost nothing. */
export const loadKernel = (): Promise<void> => kernel.load()

/** Call it before long work that ends in the kernel, so that the work is not done twice. */
export const needKernel = (): void => void kernel.get()

export const kernelBytes = (): number => kernel.get().memory.buffer.byteLength

export interface Attempt {
  /** Completes "The CAD kernel could not…". */
  aim: string
  remedy: string
  /** What the size of the input adds to the time limit. */
  seconds?: number
}

let isBusy = false

/**
 * Runs work in the kernel. Its objects need no `delete`, and last only until it returns, so the result must be plain
 * data. A failure in the kernel is a refusal.
 */
export function withKernel<Result>({ aim, remedy, seconds = 0 }: Attempt, work: (kernel: Kernel) => Result): Result {
  const { instance, reset } = kernel.get()
  if (isBusy) return work(instance)
  let hasUnwound = false
  const guarded = (): Result => {
    try {
      const result = work(instance)
      hasUnwound = true
      return result
    } catch (error) {
      const isException = Object.prototype.toString.call(error) === '[object WebAssembly.Exception]'
      const isAbort =
        error instanceof WebAssembly.RuntimeError || (error instanceof RangeError && /stack/.test(error.message))
      hasUnwound = !isAbort
      if (!isException && !isAbort) throw error
      throw new Refusal(`The CAD kernel could not ${aim}${isAbort ? ', and stopped' : ''}. ${remedy}`, { cause: error })
    }
  }
  isBusy = true
  try {
    return watched(guarded, Math.round(LEAST_SECONDS + seconds))
  } finally {
    isBusy = false
    // Work that was cut short has left the stack pointer astray, and that is not in the memory.
    if (hasUnwound) reset()
    else kernel.discard()
  }
}

type Part = 'SOLID' | 'SHELL' | 'FACE' | 'EDGE' | 'VERTEX'

/** The parts of a shape of one kind, with repeats, leaving out those within a part of the kind `outside`. */
export function partsOf(oc: Kernel, shape: KernelShape, kind: Part, outside: Part | 'SHAPE' = 'SHAPE'): KernelShape[] {
  const explorer = new oc.TopExp_Explorer(
    shape,
    oc.TopAbs_ShapeEnum[`TopAbs_${kind}`],
    oc.TopAbs_ShapeEnum[`TopAbs_${outside}`],
  )
  const parts: KernelShape[] = []
  for (; explorer.More(); explorer.Next()) parts.push(explorer.Current())
  return parts
}

export const isValid = (oc: Kernel, shape: KernelShape): boolean =>
  new oc.BRepCheck_Analyzer(shape, true, false, false).IsValid()
