/** The library's curve tools. Each is the command of its name, and takes its flags in camel case. */
import type { Vector } from './geometry/vector.ts'
import { runOperation, type OnProgress, type Source, type Warned } from './library.ts'
import { placesText } from './operations/curve-tools/places.ts'
import type { Outcome } from './operations/operation.ts'
import type { Values } from './operations/parameters.ts'

/** Two coordinates lie in the plane z = 0. */
export type Place = [number, number] | Vector

export interface OffsetOptions {
  /** Positive is outside a closed curve, and to the left of an open one. */
  distance: number
  both?: boolean
  corner?: 'round' | 'sharp' | 'chamfer'
  tolerance?: number
  toward?: Vector
  normal?: Vector
}

export interface TrimOptions {
  /** A point by each piece to remove. Without any, curves are cut and all pieces are kept. */
  at?: Place[]
  keep?: boolean
  gap?: number
  changedOnly?: boolean
}

export interface ExtendOptions extends Omit<TrimOptions, 'keep'> {
  /** Without it, an end goes on to the first thing that it meets. */
  length?: number
  style?: 'natural' | 'line' | 'arc'
}

export interface FilletOptions {
  radius: number
  where?: 'auto' | 'corners' | 'between'
  at?: Place[]
  separate?: boolean
}

export interface ProjectOptions {
  direction?: Vector
  onto?: 'all' | 'first' | 'closest'
  origin?: Vector
  normal?: Vector
  tolerance?: number
}

export interface RectangleOptions {
  width: number
  height: number
  radius?: number
  centred?: boolean
  origin?: Vector
  plane?: 'xy' | 'xz' | 'yz'
}

export type CurveTool<Options> = (
  sources: Source | Source[],
  options?: Options,
  onProgress?: OnProgress,
) => Warned<Outcome>

function tool<Options extends object>(id: string): CurveTool<Options> {
  return (sources, options, onProgress) => {
    const { at } = (options ?? {}) as { at?: unknown }
    return runOperation(
      id,
      sources,
      { ...options, ...(Array.isArray(at) && { at: placesText(at) }) } as Values,
      onProgress,
    )
  }
}

/** The curves at a distance from plane curves, with every loop removed. Lines and arcs stay exact. */
export const offset = tool<OffsetOptions>('offset')
/** Cuts curves where they meet the other sources, and removes pieces. */
export const trim = tool<TrimOptions>('trim')
/** Lengthens open curves by a length, or up to the other sources. */
export const extend = tool<ExtendOptions>('extend')
/** Rounds the corners of curves, or the corner between two, with exact arcs. */
export const fillet = tool<FilletOptions>('fillet')
/** One cloud of the points where curves meet each other, themselves or the other sources. */
export const intersect = tool<{ gap?: number }>('intersect')
/** Projects curves onto the other sources, or without any onto a plane. */
export const project = tool<ProjectOptions>('project')

export const polyline = (points: Place[], closed = false): Warned<Outcome> =>
  runOperation('polyline', [], { points: placesText(points), closed })

export const rectangle = (options: RectangleOptions): Warned<Outcome> => runOperation('rectangle', [], { ...options })
