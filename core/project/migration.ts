/** Older project files, brought to the present format. */
import { identified } from './identity.ts'
import { inputsOf } from './inputs.ts'
import type { Feature, SavedProject } from './project.ts'

/** Their stored results do not say which input each object came from. */
const UNPAIRED = ['split', 'join', 'duplicate']

/** Version 1 referred to objects by their index. Here they become numbers from 1, as ids, so that they can be checked. */
export function numberReferences(project: unknown): void {
  const listIn = (holder: unknown, name: string): unknown[] => {
    const list = (holder as Record<string, unknown> | null | undefined)?.[name]
    return Array.isArray(list) ? list : []
  }
  for (const input of listIn(project, 'features').flatMap((feature) => listIn(feature, 'inputs'))) {
    listIn(input, 'objects').forEach((index, at, list) => {
      list[at] = typeof index === 'number' ? String(index + 1) : undefined
    })
  }
}

/** Marks every point list, so that the curve through it stays the one that version 1 drew. */
export function keepPointReadings(content: object): void {
  for (const waiting = [content]; waiting.length > 0;) {
    const holder = waiting.pop()!
    if ('type' in holder && holder.type === 'samples') Object.assign(holder, { legacy: true })
    for (const value of Object.values(holder))
      if (typeof value === 'object' && value && !ArrayBuffer.isView(value)) waiting.push(value)
  }
}

/** Version 1 lofted through every vertex of a polyline. */
export function keepLoftFacets({ project }: SavedProject): void {
  for (const feature of project.features)
    if (feature.operation === 'loft') feature.parameters = { ...feature.parameters, keepFacets: true }
}

/** Gives the stored results of a version 1 project the ids that recomputing would, and its references those ids. */
export function identifyResults({ project, results }: SavedProject): void {
  const isPickedFrom = ({ id }: Feature): boolean =>
    project.features.some(({ inputs }) => inputs.some((input) => input.feature === id && input.objects))
  for (const feature of project.features) {
    for (const input of feature.inputs) {
      const made = results[input.feature]?.objects
      if (input.objects) input.objects = input.objects.map((number) => made?.[Number(number) - 1]?.id ?? number)
    }
    if (feature.inputs.length === 0) continue
    const result = results[feature.id]
    if (!result?.objects.length) {
      if (isPickedFrom(feature)) feature.numbered = true
      continue
    }
    try {
      const inputs = inputsOf(project, feature, results)
      if (inputs.length > 1 && UNPAIRED.includes(feature.operation)) feature.numbered = true
      result.objects = identified(feature, inputs, result.objects)
    } catch {
      // The file holds this result without those of its inputs.
      feature.numbered = true
    }
  }
}
