import type { Vector } from '../../core/geometry/vector.ts'
import type { Place } from './snapping.ts'

/** A number of a tool that is shown in its prompt, and can be changed at any step. */
export interface ToolOption {
  label: string
  value(): number
  /** May throw a message for the user. */
  set(value: number): void
}

/** A command that takes points or objects, clicked or typed, until it is finished or Escape cancels it. */
export interface Tool {
  label: string
  prompt(): string
  /** Where the pointer lands: on the construction plane if absent, also on whatever it is over, or on objects alone. */
  lands?(): 'anywhere' | 'objects' | undefined
  /** The points taken so far. The last is the base for axis locks and relative coordinates, unless `guide` has one. */
  points(): Vector[]
  /** The base of the next point, and an axis that it must lie along. */
  guide?(): { base: Vector; axis?: number } | undefined
  /** The next point neither snaps nor keeps to a locked axis. */
  isFree?(): boolean
  /** Polylines to draw dashed. */
  sketch?(): Vector[][]
  /** The feature that the tool is making, which the pointer must not snap to. */
  ownFeature?(): string | undefined
  options?: ToolOption[]
  hover?(place?: Place): void
  /** May throw or reject with a message for the user. */
  take(place: Place): void | Promise<void>
  /** Takes a lone typed number, and says whether it did. Otherwise that is a distance toward the pointer. */
  takeNumber?(value: number): boolean
  /** Forgets the last point. */
  back?(): void
  /** Enter was pressed. Without this, Enter ends the tool as any other command does. */
  confirm?(): void
  /** It draws a chain of points, which a double click ends and C closes. */
  closes?: boolean
  /** Keeps what has been made. */
  finish?(closed?: boolean): void
  cancel?(): void
  /** Something else has changed what it works on, so it ends as things stand. */
  isOvertaken?(): boolean
}

/** `done` ends the tool from within. A maker that has nothing to ask gives no tool. */
export type ToolMaker = (done: () => void) => Tool | undefined
