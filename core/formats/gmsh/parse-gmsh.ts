import type { GroupName } from '../../geometry/curved-mesh.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import type { InputFile } from '../format.ts'
import { SkipCounts } from '../messages.ts'
import { plainName } from '../text.ts'
import { ModelBuilder } from './model-builder.ts'
import type { GmshModel } from './model.ts'
import { sections2 } from './sections-2.ts'
import { sections4 } from './sections-4.ts'
import { GmshValues } from './values.ts'

const DOLLAR = 0x24

function readFormat(values: GmshValues): GmshModel['version'] {
  const [number, isBinary, sizeBytes] = [values.textNumber(), values.textNumber(), values.textNumber()]
  if (number !== 4.1 && !(number >= 2 && number < 3)) {
    throw new Refusal(
      `${values.file.name}: version ${number} of Gmsh's format is not read. Save it with -format msh41 or msh22.`,
    )
  }
  if (isBinary && sizeBytes !== 4 && sizeBytes !== 8)
    throw values.damaged(`its numbers are said to have ${sizeBytes} bytes`)
  if (isBinary) values.startBinary(sizeBytes)
  return number === 4.1 ? '4.1' : '2.2'
}

function readNames(values: GmshValues): GroupName[] {
  return Array.from({ length: values.held(values.textNumber(), 3) }, () => ({
    dimension: values.whole(values.textNumber()),
    tag: values.whole(values.textNumber()),
    name: plainName(values.words.restOfLine().replace(/^"|"$/g, '')),
  }))
}

/** Moves to the mark that ends a section, over whatever it holds. */
function skipSection({ words }: GmshValues, name: string): void {
  const mark = new TextEncoder().encode(`$End${name}`)
  const { bytes } = words
  let at = bytes.indexOf(DOLLAR, words.end)
  while (at >= 0 && !mark.every((byte, k) => bytes[at + k] === byte)) at = bytes.indexOf(DOLLAR, at + 1)
  const end = at < 0 ? bytes.length : at
  for (let k = words.end; k < end; k++) if (bytes[k] === 0x0a) words.line++
  words.start = words.end = end
}

/** Reads MSH 2.2 or 4.1, as text or binary. Sections that hold no geometry are left out, with a warning. */
export function parseGmsh(file: InputFile, task: Task): GmshModel {
  const values = new GmshValues(file)
  const { words } = values
  const model = new ModelBuilder(values)
  const skipped = new SkipCounts()
  let version: GmshModel['version'] | undefined
  let names: GroupName[] = []
  while (words.anyWord()) {
    const name = words.text().slice(1)
    if (!version && name !== 'MeshFormat' && name !== 'Comments') {
      throw new Refusal(
        `${file.name}: this is no Gmsh mesh, which starts with $MeshFormat. Save it from Gmsh as version 4.1 or 2.2.`,
      )
    }
    if (words.bytes[words.start] !== DOLLAR) throw words.unexpected('a section such as $Nodes')
    const sections = version === '2.2' ? sections2 : sections4
    if (name === 'MeshFormat') version = readFormat(values)
    else if (name === 'PhysicalNames') names = readNames(values)
    else if (Object.hasOwn(sections, name)) sections[name](values, model)
    else {
      skipSection(values, name)
      if (name !== 'Comments') skipped.add(`$${name}`)
    }
    if (!words.anyWord() || words.text() !== `$End${name}`) throw words.unexpected(`$End${plainName(name)}`)
    task.progress(words.fraction)
  }
  if (!version || model.blocks.length === 0) {
    throw new Refusal(
      `${file.name}: it has no elements. Mesh the model, and put what is to be saved in a physical group.`,
    )
  }
  if (skipped.counts.size > 0) task.warn(`${file.name}: left out the sections ${skipped}.`)
  return model.finish({ version, names })
}
