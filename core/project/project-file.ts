import { zipSync } from 'fflate'
import type { InputFile } from '../formats/format.ts'
import { Refusal } from '../task/refusal.ts'
import { arrayMembers, ArrayWriter, restoreArrays } from './array-store.ts'
import { identifyResults, keepLoftFacets, keepPointReadings, numberReferences } from './migration.ts'
import { projectFault, recipeFault } from './project-schema.ts'
import type { FeatureResult, SavedProject } from './project.ts'
import { zipEntries } from '../formats/zip.ts'

export const PROJECT_VERSION = 2
const FORMAT = 'osculant-project'
const INDEX = 'project.json'
const MEGABYTE = 2 ** 20
const MOST_BYTES = 1536 * MEGABYTE
const MOST_INDEX_BYTES = 384 * MEGABYTE
/** Fixed, so that the same project gives the same bytes. */
const MODIFIED = new Date(2000, 0, 1)

/** Which limit a project of these sizes is over, if any. */
function limitPassed(indexBytes: number, arrayBytes: number): string | undefined {
  if (indexBytes > MOST_INDEX_BYTES) return `the limit of ${MOST_INDEX_BYTES / MEGABYTE} MB for ${INDEX}`
  return indexBytes + arrayBytes > MOST_BYTES ? `the limit of ${MOST_BYTES / MEGABYTE} MB for a project` : undefined
}

/** The results of the features that exist. One whose parameters are out of range is stored as having failed. */
function resultsToStore({ project, results }: SavedProject): Record<string, FeatureResult> {
  return Object.fromEntries(
    project.features.flatMap((feature) => {
      const error = recipeFault(feature)
      const result = error === undefined ? results[feature.id] : { objects: [], warnings: [], error }
      return result ? [[feature.id, result]] : []
    }),
  )
}

/** The bytes of a .osculant file. It checks what `readProject` checks, so that it never writes a file that will not open. */
export function writeProject(saved: SavedProject): Uint8Array {
  const content = { project: saved.project, results: resultsToStore(saved), view: saved.view }
  const fault = projectFault(content)
  if (fault) throw new Refusal(`The project cannot be saved: ${fault}. Undo or delete that feature, and save again.`)
  const arrays = new ArrayWriter()
  const text = JSON.stringify({ format: FORMAT, version: PROJECT_VERSION, ...content }, arrays.replacer, '\t')
  const index = new TextEncoder().encode(`${text}\n`)
  const limit = limitPassed(index.length, arrays.byteLength)
  if (limit) throw new Refusal(`The project cannot be saved: it is over ${limit}. Delete its largest features.`)
  // Coordinates hardly shrink, and deflating them would take most of the time of a save.
  return zipSync({ [INDEX]: [index, { level: 6 }], ...arrays.members() }, { level: 0, mtime: MODIFIED })
}

function parseIndex(bytes: Uint8Array): Record<string, unknown> {
  try {
    return { ...JSON.parse(new TextDecoder().decode(bytes)) }
  } catch (cause) {
    throw new Error(`${INDEX} is not valid JSON`, { cause })
  }
}

function decode({ name, bytes }: InputFile): SavedProject {
  const notAProject = new Refusal(
    `${name} is not an Osculant project. If it holds geometry, give it its own extension.`,
  )
  if (bytes.length === 0) throw new Error('it is empty')
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) throw notAProject
  const entries = new Map(zipEntries(bytes).map((entry) => [entry.name, entry]))
  const sizeOf = (member: string): number => entries.get(member)?.size ?? 0
  const arrayBytes = arrayMembers.reduce((sum, member) => sum + sizeOf(member), 0)
  const limit = limitPassed(sizeOf(INDEX), arrayBytes)
  if (limit) throw new Refusal(`${name} unpacks to more than ${limit}. Open a smaller project.`)
  const member = (wanted: string): Uint8Array => {
    const entry = entries.get(wanted)
    if (!entry) throw new Error(`it has no ${wanted}`)
    return entry.read()
  }
  const { format, version, project, results, view } = parseIndex(member(INDEX))
  if (format !== FORMAT) throw notAProject
  if (typeof version === 'number' && version > PROJECT_VERSION) {
    throw new Refusal(
      `${name} was saved by a newer Osculant (format version ${version}; this one reads version ${PROJECT_VERSION}). ` +
        'Update Osculant to open it.',
    )
  }
  if (version !== 1 && version !== PROJECT_VERSION) throw new Error('it has no valid format version')
  if (version === 1) numberReferences(project)
  const content = { project, results, view }
  restoreArrays(content, member)
  const fault = projectFault(content)
  if (fault) throw new Error(fault)
  if (version === 1)
    for (const step of [keepPointReadings, keepLoftFacets, identifyResults]) step(content as SavedProject)
  return content as SavedProject
}

/** Reads a .osculant file whole, or refuses it. Nothing is recomputed. */
export function readProject(file: InputFile): SavedProject {
  try {
    return decode(file)
  } catch (error) {
    if (error instanceof Refusal || !(error instanceof Error)) throw error
    throw new Refusal(`${file.name} is damaged: ${error.message}. Open another copy, or a backup.`, { cause: error })
  }
}
