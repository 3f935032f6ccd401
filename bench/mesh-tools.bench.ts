import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Mesh } from '../core/geometry/shapes.ts'
import { compare, runOperation, writeFile } from '../core/library.ts'
import { farthestOnSheet } from '../core/measure/farthest/on-triangles.ts'
import type { Gap } from '../core/measure/farthest/target.ts'
import { meshReport } from '../core/mesh/report.ts'
import { anyPose, placed, posed, torusMesh, without } from '../core/mesh/testing/meshes.ts'
import { EFFORT, locatorOf } from '../core/sources/distance.ts'
import { silentTask } from '../core/task/task.ts'
import { cpuTime, peakMemory, type Row } from './harness.ts'
import { askPython } from './python.ts'

const SIZE = 500_000
const TOLERANCE = 0.004
const once = { runs: 1 }

const torusOf = (faces: number, minor = 1): Mesh =>
  torusMesh(2, minor, Math.round(Math.sqrt(faces * minor)), Math.round(Math.sqrt(faces / minor) / 2), 0.5)
const holed = (mesh: Mesh): Mesh => without(mesh, (face) => face % 5000 < 20)

/** Each gives the work to measure on a torus. */
const works: Record<string, (mesh: Mesh) => () => unknown> = {
  Section: (mesh) => () => runOperation('section', mesh, { count: 20 }),
  Report: (mesh) => () => meshReport(mesh),
  Repair(mesh) {
    const faulty = holed(mesh)
    return () => runOperation('repair', faulty)
  },
  Compare(mesh) {
    const other = placed(mesh, 1.0003)
    return () => compare(mesh, other)
  },
  Align(mesh) {
    const moved = posed(mesh, anyPose(1, 5))
    return () => runOperation('align', [moved, mesh])
  },
  Simplify: (mesh) => () => runOperation('simplify', mesh, { tolerance: TOLERANCE }),
}

/** The search of every face of both meshes, which small meshes get. */
function searchWhole(a: Mesh, b: Mesh): Gap {
  const start: Gap = { distance: -1, from: [0, 0, 0], to: [0, 0, 0] }
  farthestOnSheet({ domain: a }, locatorOf([b]), EFFORT, start, silentTask)
  return farthestOnSheet({ domain: b }, locatorOf([a]), EFFORT, start, silentTask)
}

/** VTK's times, if a Python has it. */
function vtkTimes(meshes: Mesh[], reduction: number): Record<string, number> | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'osculant-bench-'))
  const files = meshes.map((_, index) => join(folder, `${index}.ply`))
  files.forEach((file, index) => writeFileSync(file, writeFile(file, { objects: [meshes[index]] }).bytes))
  const times = askPython<Record<string, number>>('mesh-tools.py', ...files, String(reduction))
  rmSync(folder, { recursive: true })
  return times
}

/** The memory of one run in a process of its own, where none is left over from other work. */
function alone(name: string, faces: number): number {
  const args = [...process.execArgv, fileURLToPath(import.meta.url), name, String(faces)]
  // Or glibc would keep the arrays that building the mesh freed, and a small job would seem to take nothing.
  const env = { ...process.env, MALLOC_MMAP_THRESHOLD_: '16384' }
  return JSON.parse(spawnSync(process.execPath, args, { encoding: 'utf8', env }).stdout)
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const work = works[process.argv[2]](torusOf(Number(process.argv[3])))
  console.log(JSON.stringify(peakMemory(work)))
}

export default function* (): Iterable<Row> {
  const [tenth, whole] = [SIZE / 10, SIZE].map((faces) => torusOf(faces))
  const small: Record<string, number> = {}
  for (const [job, workOn] of Object.entries(works)) {
    small[job] = cpuTime(workOn(tenth), { runs: 3 })
    const [value, memory] = [SIZE / 10, SIZE].map((faces) => alone(job, faces))
    const time = cpuTime(workOn(whole), { runs: 3 })
    const [name, aim] = [`${job}, ${SIZE.toLocaleString('en-US')} triangles`, { atMost: 13 }]
    yield { name, unit: 'ms', ours: time, against: { name: 'a tenth of it', value: small[job] }, aim }
    yield { name, unit: 'MB', ours: memory, against: { name: 'a tenth of it', value }, aim }
  }

  const pair = [torusOf(150_000), torusOf(150_000, 1.01)].map((mesh, index) => (index ? placed(mesh, 0.997) : mesh))
  const comparing = cpuTime(() => compare(pair[0], pair[1]), { runs: 2 })
  const everyFace = { name: 'a search of every face', value: cpuTime(() => searchWhole(pair[0], pair[1]), once) }
  yield { name: 'Compare, 150,000 triangles', unit: 'ms', ours: comparing, against: everyFace, aim: { atMost: 0.6 } }

  const kept = runOperation('simplify', tenth, { tolerance: TOLERANCE }).objects[0].figures?.triangles ?? 0
  const vtk = vtkTimes([...pair, tenth, holed(tenth)], 1 - kept / (SIZE / 10))
  const rows: [string, number, string, string][] = [
    ['Compare, 150,000 triangles', comparing, 'compare', 'VTK looks at vertices only, and gives no sign or mean'],
    ['Simplify, 50,000 triangles', small.Simplify, 'simplify', 'to the same count; VTK holds no tolerance'],
    ['Repair, 50,000 triangles', small.Repair, 'repair', 'VTK only spans the holes'],
    ['Section by 20 planes, 50,000 triangles', small.Section, 'section', 'VTK does not chain the segments'],
  ]
  for (const [name, ours, job, note] of rows) {
    if (vtk) yield { name, unit: 'ms', ours, against: { name: 'VTK', value: vtk[job] }, note }
  }
}
