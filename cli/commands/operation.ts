import type { Command } from 'commander'
import { missedTolerance } from '../../core/geometry/object.ts'
import type { Operation, Outcome } from '../../core/operations/operation.ts'
import { describe } from '../../core/operations/report.ts'
import { Refusal, UsageError } from '../../core/task/refusal.ts'
import { addCommand, addSchemaFlags, valuesOf } from '../flags.ts'
import { formatWriteOptions } from '../format-flags.ts'
import { exitCodes, type Invocation } from '../invocation.ts'
import { addOutputFlags, exportTolerance, outputsOf, printReport, writeOutputs } from '../output.ts'
import { Recipe } from '../recipe.ts'
import { addSourceFlags, readOptionsOf, sourcesOf, unitsOption, type Source } from '../source-flags.ts'

/** Makes a refusal of the geometry name the files that it came from. */
export async function naming<Result>(sources: Source[], work: () => Promise<Result>): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    const files = sources.flatMap((source) => ('path' in source ? [source.path] : [])).join(', ')
    if (files && error instanceof Refusal && !(error instanceof UsageError))
      error.message = `${files}: ${error.message}`
    throw error
  }
}

function checkTolerances({ objects }: Outcome, invocation: Invocation): void {
  // A curved mesh that has not converged holds an invalid element, which a warning has named.
  if (objects.some(({ shape, figures }) => shape.type === 'curved-mesh' && figures?.converged === false))
    invocation.exitCode = exitCodes.toleranceMissed
  const missed = objects.filter(missedTolerance)
  if (missed.length === 0) return
  invocation.exitCode = exitCodes.toleranceMissed
  if ([...invocation.warnings].some((warning) => /tolerance/i.test(warning))) return
  const others = missed.length > 1 ? ` and ${missed.length - 1} more` : ''
  invocation.warn(`"${missed[0].name}"${others} missed the tolerance. This is the best result that was found.`)
}

/** The command of an operation, with a flag for each of its parameters. */
export function addOperationCommand(program: Command, operation: Operation, invocation: Invocation): void {
  const { id, help, inputs, parameters, example = '--json' } = operation
  const command = addCommand(program, id, help, example)
  addSchemaFlags(command, parameters)
  if (inputs) addSourceFlags(command, parameters, inputs.prompt)
  else command.addOption(unitsOption().helpGroup('Output:'))
  addOutputFlags(command)
  command.action(async () => {
    const values = valuesOf(command, parameters)
    const tolerance = valuesOf(command, { exportTolerance }).exportTolerance as number | undefined
    const sources = inputs ? sourcesOf(command, invocation.args, parameters) : []
    const options = { ...readOptionsOf(command, parameters), lonePoints: inputs?.takesPoints }
    const outputs = await outputsOf(command)
    const recipe = await new Recipe(invocation).addSources(sources, options)
    const outcome = await naming(sources, () => recipe.apply(id, values))
    checkTolerances(outcome, invocation)
    const objects = outcome.objects.map(describe)
    const written = await writeOutputs(outputs, recipe, { tolerance, ...formatWriteOptions(command) }, invocation)
    printReport(command, { objects, units: recipe.units, shocks: outcome.shocks, written }, invocation)
  })
}
