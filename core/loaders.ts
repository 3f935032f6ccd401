/** Declared again here, so that the package's types do not need those of the libraries that are bundled. */
import { loadRhino as rhino } from './formats/rhino/library.ts'
import { loadKernel as kernel } from './solid/kernel.ts'

/** Loads the CAD kernel, which reading STEP and making solids need. Later calls cost nothing. */
export const loadKernel: () => Promise<void> = kernel

/** Loads the library that reads and writes .3dm files. Later calls cost nothing. */
export const loadRhino: () => Promise<void> = rhino
