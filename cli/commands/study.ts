import { Option, type Command } from 'commander'
import { extensionOf } from '../../core/formats/catalogue.ts'
import { isCurve, isSurface } from '../../core/geometry/shapes.ts'
import { describe } from '../../core/operations/report.ts'
import {
  study,
  studyCsv,
  studySvg,
  studyTable,
  type Study,
  type StudyOptions,
} from '../../core/operations/study/index.ts'
import { Refusal, UsageError } from '../../core/task/refusal.ts'
import { partOf } from '../../core/task/task.ts'
import { writeAtomically } from '../../node/atomic-write.ts'
import { addCommand, collect } from '../flags.ts'
import type { Invocation } from '../invocation.ts'
import { checkFolder, jsonOption } from '../output.ts'
import { Recipe } from '../recipe.ts'
import { addSourceFlags, readOptionsOf, sourcesOf } from '../source-flags.ts'
import { naming } from './operation.ts'
import { meshAndPart } from '../../core/operations/curve-mesh.ts'

const MOST_STEPS = 1000

const writers = new Map<string, (result: Study, title: string) => string>([
  ['csv', studyCsv],
  ['svg', studySvg],
  ['txt', (result) => `${studyTable(result)}\n`],
  ['json', (result) => `${JSON.stringify(result, undefined, 2)}\n`],
])

/** Whole numbers and spans, separated by commas: "2..6,8,16". */
function parseSteps(text: string): number[] {
  return text.split(',').flatMap((part) => {
    const [, first, last = first] = /^\s*(\d+)(?:\s*\.\.\s*(\d+))?\s*$/.exec(part) ?? []
    const count = Number(last) - Number(first) + 1
    if (!(count > 0)) throw new UsageError(`"${text}" is no list of steps. Write it as 2..20, or as 4,8,16.`)
    if (count > MOST_STEPS) throw new UsageError(`${part} is more than the limit of ${MOST_STEPS} steps. Take fewer.`)
    return Array.from({ length: count }, (_, index) => Number(first) + index)
  })
}

interface Flags extends StudyOptions {
  degree?: number[]
  output?: string[]
  json?: boolean
}

export function addStudyCommand(program: Command, invocation: Invocation): void {
  const help = 'Compare the error of several methods as the degree or the number of segments grows.'
  const example = '--curve "t, 1/(1 + 16*t^2)" --range=-1:1 --methods classical,l2 --degrees 2..12 -o runge.svg'
  const command = addCommand(program, 'study', help, example)
    .requiredOption('--methods <A,B,…>', 'The methods of fit to compare.', (text) => text.split(/\s*,\s*/))
    .option(
      '--degrees <LIST>',
      'The degrees, as 2..20 or 4,6,8. One alone is held while the segments vary.',
      parseSteps,
    )
    .addOption(new Option('--degree <N>').argParser(parseSteps).conflicts('degrees').hideHelp())
    .option(
      '--segments <LIST>',
      'The numbers of segments, as 4,8,16. On a surface, K stands for KxK patches.',
      parseSteps,
    )
    .addOption(
      new Option('--measure <NAME>', 'The deviation, or the L² norm of the difference between two graphs.').choices([
        'deviation',
        'norm',
      ]),
    )
  addSourceFlags(command, {}, 'curves or surfaces, or a Gmsh mesh and its part')
  command
    .optionsGroup('Output:')
    .option('-o, --output <FILE>', 'Write a plot (.svg), or the errors (.csv .txt .json). May be repeated.', collect)
  command.addOption(jsonOption()).action(async (_, { output = [], json, degree, ...flags }: Flags) => {
    const { methods, degrees = degree, segments, measure } = flags
    const sources = sourcesOf(command, invocation.args)
    for (const name of output) {
      if (!writers.has(extensionOf(name)))
        throw new UsageError(`${name}: a study is written as .svg, .csv, .txt or .json.`)
      await checkFolder(name)
    }
    const recipe = await new Recipe(invocation).addSources(sources, readOptionsOf(command))
    const meshes = recipe.objects.filter(({ shape }) => shape.type === 'curved-mesh')
    const objects =
      meshes.length > 0 ? meshes : recipe.objects.filter(({ shape }) => isCurve(shape) || isSurface(shape))
    const options = {
      methods,
      degrees,
      segments,
      measure,
      part: meshes.length > 0 ? meshAndPart(recipe.objects).part : undefined,
    }
    const task = invocation.task('Studying')
    const studies: Study[] = []
    await naming(sources, async () => {
      if (objects.length === 0) throw new Refusal('a study needs a curve or a surface. Section the mesh first.')
      if (!options.part && objects.length < recipe.objects.length)
        invocation.warn('A study takes no meshes, so it left them out.')
      for (const [index, { shape }] of objects.entries()) {
        const part = partOf(task, index / objects.length, (index + 1) / objects.length)
        studies.push(await invocation.complete(study(shape, options, part)))
      }
    })
    const [{ name: title }] = objects
    if (objects.length > 1 && output.length > 0)
      invocation.warn(`A file holds one study: that of "${title}", the first object.`)
    for (const name of output) {
      await writeAtomically(name, new TextEncoder().encode(writers.get(extensionOf(name))?.(studies[0], title)))
    }
    if (json) {
      return invocation.printJson({
        objects: objects.map((object, index) => ({ ...describe(object), study: studies[index] })),
      })
    }
    const tables = studies.map((result, index) => `${objects[index].name}: ${studyTable(result).trimEnd()}`)
    invocation.print([tables.join('\n\n'), ...output.map((name) => `Wrote ${name}`)].join('\n'))
  })
}
