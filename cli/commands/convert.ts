import type { Command } from 'commander'
import { describe } from '../../core/operations/report.ts'
import { addCommand, valuesOf } from '../flags.ts'
import { formatWriteOptions } from '../format-flags.ts'
import type { Invocation } from '../invocation.ts'
import { addOutputFlags, exportTolerance, outputsOf, printReport, writeOutputs } from '../output.ts'
import { Recipe } from '../recipe.ts'
import { addSourceFlags, readOptionsOf, sourcesOf } from '../source-flags.ts'

const schema = { tolerance: exportTolerance }

export function addConvertCommand(program: Command, invocation: Invocation): void {
  const help = 'Write a source in another format, exactly where that format can hold it.'
  const command = addCommand(program, 'convert', help, 'bracket.dxf --tolerance 0.01 -o bracket.svg')
  addSourceFlags(command)
  addOutputFlags(command, schema)
  command.action(async () => {
    const tolerance = valuesOf(command, schema).tolerance as number | undefined
    const sources = sourcesOf(command, invocation.args)
    const options = readOptionsOf(command)
    const outputs = await outputsOf(command)
    const recipe = await new Recipe(invocation).addSources(sources, options)
    if (outputs.length === 0) invocation.warn('Nothing was written. Name a file with -o.')
    const objects = recipe.objects.map(describe)
    const written = await writeOutputs(outputs, recipe, { tolerance, ...formatWriteOptions(command) }, invocation)
    // The file is this command's result, so its error is the deviation of any object that brought none of its own.
    const strays = written.flatMap(({ deviation }) => deviation ?? [])
    if (strays.length > 0 && command.opts().json) for (const report of objects) report.deviation ??= Math.max(...strays)
    printReport(command, { objects, units: recipe.units, written }, invocation)
  })
}
