/** Flags made from parameter schemas, and the values that they give. */
import { Option, type Command } from 'commander'
import { resolveValues, type Parameter, type Schema, type Values } from '../core/operations/parameters.ts'
import { parseValue } from '../core/operations/parse-value.ts'

const PLACEHOLDERS = { number: 'NUMBER', integer: 'N', choice: 'NAME', text: 'TEXT', vector: 'X,Y,Z', numbers: 'A,B,…' }

const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)

function helpOf(parameter: Parameter): string {
  const notes = [parameter.help]
  if (parameter.type === 'choice') notes.push(`One of: ${parameter.choices.map(({ value }) => value).join(', ')}.`)
  if (parameter.default !== undefined && parameter.default !== false) notes.push(`Default: ${parameter.default}.`)
  return notes.join(' ')
}

function placeholderOf(parameter: Exclude<Parameter, { type: 'boolean' }>): string {
  return parameter.type === 'number' && parameter.unit ? parameter.unit.toUpperCase() : PLACEHOLDERS[parameter.type]
}

export function addSchemaFlags(command: Command, schema: Schema): void {
  for (const [name, parameter] of Object.entries(schema)) {
    const flag = flagOf(name)
    if (parameter.type !== 'boolean') {
      const option = new Option(`--${flag} <${placeholderOf(parameter)}>`, helpOf(parameter))
      command.addOption(option.argParser((text) => parseValue(parameter, text)))
      continue
    }
    command.option(`--${flag}`, helpOf(parameter))
    command.addOption(new Option(`--no-${flag}`, `The opposite of --${flag}.`).hideHelp(parameter.default !== true))
  }
}

/** The values that the user gave for a schema, checked. Defaults are left to the operation. */
export function valuesOf(command: Command, schema: Schema): Values {
  const given = Object.keys(schema).filter((name) => command.getOptionValueSource(name) === 'cli')
  const values = Object.fromEntries(given.map((name) => [name, command.getOptionValue(name)]))
  resolveValues(schema, values)
  return values
}

/** For a flag that may be given several times. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

export function addCommand(program: Command, name: string, help: string, example: string): Command {
  return program.command(name).description(help).addHelpText('after', `\nExample:\n  osculant ${name} ${example}`)
}
