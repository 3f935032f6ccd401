import { Command, CommanderError } from 'commander'
import { operations } from '../core/operations/table.ts'
import { messageOf, UsageError } from '../core/task/refusal.ts'
import { watchKernel } from '../node/watchdog.ts'
import { version } from '../package.json'
import { addConvertCommand } from './commands/convert.ts'
import { addInspectCommand } from './commands/inspect.ts'
import { addOpenAction } from './commands/open.ts'
import { addOperationCommand } from './commands/operation.ts'
import { addStudyCommand } from './commands/study.ts'
import { exitCodes, Invocation, type Streams } from './invocation.ts'
import { addDoctorCommand } from './commands/doctor.ts'
import { arrangeCommands, CLOSING, INTRODUCTION } from './overview.ts'

export function createProgram(invocation: Invocation, { stdout, stderr }: Streams): Command {
  const program = new Command('osculant')
    .description(INTRODUCTION)
    .usage('[FILE…] [--browser]\n       osculant COMMAND [SOURCE…] [options]')
    .version(version, '-V, --version', 'Print the version.')
    .helpOption('-h, --help', 'Show this help.')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', CLOSING)
  program.commandsGroup('Others:').helpCommand('help [COMMAND]', "Show a command's help.")
  // Imported data is what a SOURCE gives, so it needs no command.
  for (const operation of operations.filter(({ id }) => id !== 'data'))
    addOperationCommand(program, operation, invocation)
  for (const add of [addConvertCommand, addInspectCommand, addStudyCommand, addDoctorCommand]) add(program, invocation)
  arrangeCommands(program)
  for (const command of program.commands) command.showHelpAfterError(`See osculant ${command.name()} --help.`)
  addOpenAction(program)
  return program.showHelpAfterError('See osculant --help.')
}

/** Runs the command that `args` name, and resolves with its exit code. */
export async function run(args: string[], streams: Streams): Promise<number> {
  const invocation = new Invocation(args, streams)
  watchKernel()
  try {
    await createProgram(invocation, streams).parseAsync(args, { from: 'user' })
    return invocation.exitCode
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? exitCodes.done : exitCodes.usage
    invocation.printError(`error: ${messageOf(error)}`)
    if (process.env.OSCULANT_DEBUG && error instanceof Error) invocation.printError(String(error.stack))
    return error instanceof UsageError ? exitCodes.usage : exitCodes.refused
  }
}
