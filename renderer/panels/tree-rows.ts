/** The rows of the list, as a section for each feature. A row is made only when it is asked for. */
import { fullId } from '../../core/project/identity.ts'
import type { ModelObject } from '../../core/project/model.ts'
import type { Feature } from '../../core/project/project.ts'

/** In pixels. A row with a note has three lines for it. */
export const [ROW_HEIGHT, NOTE_HEIGHT] = [28, 56]

export interface Section {
  feature: Feature
  count: number
  /** The objects listed under it. */
  children: ModelObject[]
  /** Whether it is listed for some of its objects alone. */
  filtered: boolean
  note?: string
  /** The index of its own row, and that row's distance from the top. */
  index: number
  top: number
}

export interface TreeRow extends Omit<Section, 'children'> {
  key: string
  /** Present on the row of one of a feature's objects. */
  object?: ModelObject
  name: string
  expanded: boolean
}

export interface Listing {
  sections: Section[]
  length: number
  height: number
}

const headHeight = ({ note }: Pick<Section, 'note'>): number => ROW_HEIGHT + (note ? NOTE_HEIGHT : 0)

export function listingOf(parts: Omit<Section, 'index' | 'top'>[]): Listing {
  const listing: Listing = { sections: [], length: 0, height: 0 }
  for (const part of parts) {
    listing.sections.push({ ...part, index: listing.length, top: listing.height })
    listing.length += 1 + part.children.length
    listing.height += headHeight(part) + ROW_HEIGHT * part.children.length
  }
  return listing
}

export function rowAt({ sections }: Listing, index: number): TreeRow | undefined {
  const found = sections.findLast((section) => section.index <= index)
  if (!found || index > found.index + found.children.length) return undefined
  const { children, ...section } = found
  const { feature } = section
  if (index === section.index) return { ...section, key: feature.id, name: feature.name, expanded: children.length > 0 }
  const object = children[index - section.index - 1]
  const top = section.top + headHeight(section) + ROW_HEIGHT * (index - section.index - 1)
  const key = fullId(feature.id, object.id)
  return { feature, object, key, name: object.name, count: 1, filtered: false, expanded: false, index, top }
}

export function indexAt({ sections }: Listing, top: number): number {
  const section = sections.findLast((each) => each.top <= top)
  if (!section) return 0
  const below = Math.floor((top - section.top - headHeight(section)) / ROW_HEIGHT) + 1
  return section.index + Math.max(0, Math.min(below, section.children.length))
}

/** The row of an object, or its feature's if it has none. */
export function indexOf({ sections }: Listing, feature: string, object?: string): number | undefined {
  const section = sections.find((each) => each.feature.id === feature)
  return (
    section && section.index + 1 + (object === undefined ? -1 : section.children.findIndex(({ id }) => id === object))
  )
}

/** The objects of the rows from one index to another, in that direction. A folded feature gives `folded` of itself. */
export function objectsBetween(
  { sections }: Listing,
  from: number,
  to: number,
  folded: (feature: string) => ModelObject[],
): ModelObject[] {
  const [first, last] = [Math.min(from, to), Math.max(from, to)]
  const parts = sections.map(({ feature, children, index }) => {
    if (index > last) return []
    if (children.length === 0) return index < first ? [] : folded(feature.id)
    const part = children.slice(Math.max(0, first - index - 1), last - index)
    return from > to ? part.reverse() : part
  })
  return (from > to ? parts.reverse() : parts).flat()
}
