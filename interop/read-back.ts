import { execFile } from 'node:child_process'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect } from 'vitest'
import type { Drawing, WriteOptions } from '../core/formats/format.ts'
import { write } from '../core/formats/testing/files.ts'
import { diagonalOf } from '../core/geometry/bounds.ts'
import { pointAt } from '../core/geometry/curve.ts'
import type { CurveShape, Shape, SpectralSurface } from '../core/geometry/shapes.ts'
import { surfacePoint } from '../core/geometry/surface.ts'
import { distance, type Vector } from '../core/geometry/vector.ts'
import { curveOf } from '../core/sources/curve-of.ts'
import { boundsOf, locatorOf } from '../core/sources/distance.ts'
import { surfaceOf } from '../core/sources/surface-of.ts'

/** Both ends, and places that are a node of no element. */
export const fractions = [0, 0.0137, 0.2913, 0.5471, 0.7703, 0.9829, 1]
/** How closely another program must agree, as a part of the shape's size. */
export const AGREEMENT = 1e-9

/** What a script in readers/ found. */
export interface Findings {
  complaints: string[]
  /** For each curve, face or element, its points at the fractions. */
  pieces: Vector[][]
  names: string[]
  types?: string[]
  nodes?: number
  units?: number
  area?: number
  volumes?: number[]
  sharedEdges?: number
  tetrahedra?: number
  /** For each edge between faces, or seam, the largest angle across it in degrees. */
  kinks?: number[]
}

export const drawingOf = (...shapes: Shape[]): Drawing => ({
  objects: shapes.map((shape, index) => ({ name: `Shape ${index + 1}`, shape })),
})

/** Exports a drawing, and has another program read it without complaint. */
export async function readBack(extension: string, drawing: Drawing, options: WriteOptions = {}, reader = extension) {
  const { bytes, deviation, warnings } = write(`model.${extension}`, drawing, options)
  const folder = await mkdtemp(join(tmpdir(), 'osculant-'))
  try {
    const path = join(folder, `model.${extension}`)
    await writeFile(path, bytes)
    const script = fileURLToPath(new URL(`readers/read_${reader}.py`, import.meta.url))
    const python = process.env.OSCULANT_PYTHON ?? '/usr/bin/python3'
    const words = ['-B', script, path, JSON.stringify(fractions)]
    const { stdout } = await promisify(execFile)(python, words, { maxBuffer: 2 ** 28, timeout: 240_000 })
    const findings: Findings = JSON.parse(stdout.trim().split('\n').at(-1)!)
    expect([...findings.complaints, ...stdout.split('\n').filter((line) => /\*\*\*/.test(line))]).toEqual([])
    return { ...findings, deviation, warnings }
  } finally {
    await rm(folder, { recursive: true })
  }
}

/** Our points on a curve between given parameters, or else over all of it. */
export function curvePieces(shape: CurveShape, joints?: number[]): Vector[][] {
  const curve = curveOf(shape)
  const ends = joints ?? [curve.start, curve.end]
  return ends.slice(1).map((to, index) => fractions.map((at) => pointAt(curve, ends[index] * (1 - at) + to * at)))
}

export function patchPieces(shape: SpectralSurface): Vector[][] {
  const [surface, [rows, columns]] = [surfaceOf(shape), shape.grid]
  return Array.from({ length: rows * columns }, (_, patch) =>
    fractions.flatMap((u) =>
      fractions.map((v) => surfacePoint(surface, Math.floor(patch / columns) + u, (patch % columns) + v)),
    ),
  )
}

export const sizeOf = (shape: Shape): number => diagonalOf(boundsOf(shape))

/** Their points must be ours, piece by piece and at the same parameters. */
export function expectSamePieces(theirs: Vector[][], ours: Vector[][], size: number): void {
  expect(theirs.map(({ length }) => length)).toEqual(ours.map(({ length }) => length))
  const expected = ours.flat()
  const gaps = theirs.flat().map((point, index) => distance(point, expected[index]))
  expect(gaps.reduce((most, gap) => Math.max(most, gap)) / size).toBeLessThan(AGREEMENT)
}

/** The farthest that their points lie from our shape. */
export function farthestFrom(shape: Shape, pieces: Vector[][]): number {
  const locate = locatorOf([shape])
  return pieces.flat().reduce((most, point) => Math.max(most, locate(point).distance), -Infinity)
}
