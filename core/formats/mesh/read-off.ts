import type { Task } from '../../task/task.ts'
import { stemOf } from '../catalogue.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { cloudObject } from './cloud-object.ts'
import { Polygons } from './polygons.ts'
import { notedUnits } from './units-note.ts'
import { asciiBytes, WordScanner } from './word-scanner.ts'

const HASH = 0x23

/** Geomview's object format, as text. Colours and the like follow a vertex or a face on its line, and are passed over. */
export function readOff(file: InputFile, _: ReadOptions, task: Task): ReadResult {
  const scanner = new WordScanner(file, asciiBytes(file))
  function advance(): boolean {
    while (scanner.anyWord() && scanner.bytes[scanner.start] === HASH) scanner.skipLine()
    return scanner.end > scanner.start
  }
  function whole(what: string, most = Infinity, isOnLine = false): number {
    const value = (isOnLine ? scanner.word() : advance()) ? scanner.number() : NaN
    if (!Number.isInteger(value) || value < 0 || value > most) throw scanner.unexpected(what)
    return value
  }
  advance()
  // The keyword is optional, and some collections run it into the first count.
  const keyword = /^(ST)?C?N?C?OFF/i.exec(scanner.text())?.[0] ?? ''
  if (!keyword && !/^\d+$/.test(scanner.text())) throw scanner.unexpected('"OFF", for a mesh in three dimensions')
  scanner.end = scanner.start + keyword.length
  const [vertices, faces] = [whole('a count of vertices'), whole('a count of faces')]
  checkLimit(file.name, vertices, limits.points, 'vertices')
  checkLimit(file.name, faces, limits.triangles, 'faces')
  if (6 * vertices > scanner.bytes.length)
    throw scanner.refusal(`the file is too short for ${vertices} vertices. It is cut short; copy or export it again.`)
  const positions = new Float64Array(3 * vertices)
  const normals = faces === 0 && /N/i.test(keyword) ? new Float64Array(3 * vertices) : undefined
  for (let at = 0; at < positions.length; at += 3) {
    if (at % 65_536 === 0) task.progress(scanner.fraction, 'Reading vertices')
    scanner.skipLine()
    for (let axis = 0; axis < (normals ? 6 : 3); axis++) {
      if (axis === 0) advance()
      else scanner.word()
      ;(normals && axis > 2 ? normals : positions)[at + (axis % 3)] = scanner.number()
    }
  }
  const polygons = new Polygons(file)
  for (let face = 0; face < faces; face++) {
    if (face % 65_536 === 0) task.progress(scanner.fraction, 'Reading faces')
    scanner.skipLine()
    for (let left = whole('a count of corners'); left > 0; left--)
      polygons.corner(whole(`one of the ${vertices} vertices`, vertices - 1, true))
    polygons.close()
  }
  scanner.skipLine()
  if (advance())
    task.warn(`${file.name}, line ${scanner.line}: skipped what follows the ${faces} faces that the header declares.`)
  const object =
    polygons.count > 0
      ? { name: stemOf(file.name), shape: polygons.mesh(positions, task) }
      : cloudObject(file, task, positions, normals)
  return { objects: [object], ...notedUnits(scanner.bytes) }
}
