/** The flags and the work that end a command: writing its files, and its report. */
import { stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { Option, type Command } from 'commander'
import { catalogue, entryOf } from '../core/formats/catalogue.ts'
import type { WriteOptions } from '../core/formats/format.ts'
import { writeFile } from '../core/formats/table.ts'
import type { Shock } from '../core/operations/operation.ts'
import type { Schema } from '../core/operations/parameters.ts'
import type { ObjectReport } from '../core/operations/report.ts'
import { withModules } from '../core/task/on-demand.ts'
import { UsageError } from '../core/task/refusal.ts'
import { writeAtomically } from '../node/atomic-write.ts'
import { fileRefusal } from '../node/file-errors.ts'
import { addSchemaFlags, collect } from './flags.ts'
import { formatOutputFlags } from './format-flags.ts'
import { exitCodes, type Invocation } from './invocation.ts'
import { isProjectName, type Recipe } from './recipe.ts'
import { digits, summarize, summarizeShocks } from './summary.ts'

export const exportTolerance = {
  type: 'number',
  label: 'The export tolerance',
  help: 'How far the file may stray where its format cannot hold a shape exactly.',
  positive: true,
  unit: 'length',
} as const satisfies Schema[string]

const writable = (): string =>
  [...catalogue.filter(({ writes }) => writes).map(({ extensions }) => `.${extensions[0]}`), '.osculant'].join(' ')

export const jsonOption = (): Option =>
  new Option('--json', 'Print one JSON report, in place of the summary.').helpGroup('Output:')

export function addOutputFlags(command: Command, schema: Schema = { exportTolerance }): void {
  const help = `Write the result, as one of ${writable()}. A project holds the whole recipe. May be repeated.`
  command.optionsGroup('Output:').option('-o, --output <FILE>', help, collect)
  addSchemaFlags(command, schema)
  for (const option of [...formatOutputFlags(), jsonOption()]) command.addOption(option)
}

/** Refuses, before any long work, a file that has no folder to go in. */
export async function checkFolder(name: string): Promise<void> {
  await stat(dirname(name)).catch((error) => Promise.reject(fileRefusal('write', name, error)))
}

/** The files that the command is to write, checked. */
export async function outputsOf(command: Command): Promise<string[]> {
  const { output = [] } = command.opts<{ output?: string[] }>()
  for (const name of output) {
    if (!isProjectName(name) && !entryOf(name)?.writes) {
      throw new UsageError(`${name}: its extension names no format that can be written. Use one of ${writable()}.`)
    }
    await checkFolder(name)
  }
  return output
}

export interface Written {
  file: string
  bytes: number
  /** How far the file strays from the result, where it had to approximate. */
  deviation?: number
}

/** Every file is made before the first is written, so that a refusal leaves none. */
export async function writeOutputs(
  names: string[],
  recipe: Recipe,
  options: WriteOptions,
  invocation: Invocation,
): Promise<Written[]> {
  const { tolerance } = options
  const files = []
  for (const file of names) {
    if (isProjectName(file)) {
      const { writeProject } = await import('../core/project/project-file.ts')
      files.push({ file, bytes: writeProject(recipe.saved), deviation: undefined })
    } else {
      const drawing = { objects: recipe.objects, units: recipe.units, geoOrigin: recipe.geoOrigin }
      const task = invocation.task(`Writing ${file}`)
      files.push({ file, ...(await invocation.complete(withModules(() => writeFile(file, drawing, options, task)))) })
    }
  }
  for (const { file, bytes, deviation = 0 } of files) {
    await writeAtomically(file, bytes)
    if (deviation > (tolerance ?? Infinity)) invocation.exitCode = exitCodes.toleranceMissed
  }
  return files.map(({ file, bytes, deviation }) => ({ file, bytes: bytes.length, deviation }))
}

export interface Report {
  objects: ObjectReport[]
  units?: string
  shocks?: Shock[]
  written: Written[]
}

export function printReport(command: Command, report: Report, invocation: Invocation): void {
  if (command.opts().json) return invocation.printJson(report)
  const { objects, units, shocks, written } = report
  const lines = [
    summarize(objects, units),
    ...(shocks ? [summarizeShocks(shocks)] : []),
    ...written.map(
      ({ file, deviation }) => `Wrote ${file}${deviation ? `, within ${digits(deviation, 3)} of the result` : ''}`,
    ),
  ]
  invocation.print(lines.join('\n'))
}
