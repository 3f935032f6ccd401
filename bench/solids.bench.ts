import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { meshSolid } from '../core/brep/mesh-solid.ts'
import type { InputFile } from '../core/formats/format.ts'
import { readFile, writeFile } from '../core/formats/table.ts'
import { corpusFile, hasCorpus } from '../core/formats/testing/corpus.ts'
import { kernelBytes, loadKernel } from '../core/solid/kernel.ts'
import { ball, circle, solidOf, square } from '../core/solid/testing/parts.ts'
import { installedPath } from '../node/installation.ts'
import { obtainPython } from '../scripts/python.js'
import { setUp } from '../scripts/set-up.js'
import { cpuTime, tenfoldRow, wallTime, type Row } from './harness.ts'

const GMSH_READ = `
import gmsh, sys, time
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
def once():
    gmsh.clear()
    start = time.process_time()
    gmsh.model.occ.importShapes(sys.argv[1])
    gmsh.model.occ.synchronize()
    return time.process_time() - start
print(1000 * min(once() for _ in range(4)))`

function drilledPlate(rows: number): InputFile {
  const holes = Array.from({ length: rows * rows }, (_, at) =>
    circle(2, 10 * (at % rows) - 5 * rows + 5, 10 * Math.floor(at / rows) - 5 * rows + 5),
  )
  const shape = solidOf('extrude', [square(5 * rows), ...holes], { distance: 5, cap: true })
  return {
    name: `a plate with ${holes.length} holes.step`,
    bytes: writeFile('a.step', { objects: [{ name: 'Plate', shape }] }).bytes,
  }
}

function* startRows(): Iterable<Row> {
  const run = (...words: string[]) =>
    wallTime(() => execFileSync(process.execPath, [installedPath('dist/osculant.js'), ...words], { stdio: 'ignore' }))
  const plain = run('extrude', '--curve', 'cos(t), sin(t)', '--range=0:2*pi')
  const against = {
    name: 'the same with --cap',
    value: run('extrude', '--curve', 'cos(t), sin(t)', '--range=0:2*pi', '--cap'),
  }
  yield {
    name: 'a command that needs no kernel',
    unit: 'ms',
    ours: plain,
    against,
    aim: { atMost: 0.6 },
    note: 'the whole command, by the clock',
  }
}

export default async function* (): AsyncIterable<Row> {
  await setUp('command')
  yield* startRows()
  await loadKernel()
  const [python, folder] = [obtainPython(), mkdtempSync(join(tmpdir(), 'osculant-'))]
  const real = hasCorpus
    ? ['featuretype.STEP', 'as1-tu-203.stp', 'MAINBODY_BACK.stp'].map((name) => corpusFile(`cad/${name}`))
    : []
  const files = [drilledPlate(8), ...real]

  const hundred = (): number => {
    for (let round = 0; round < 100; round++) readFile(small)
    return kernelBytes() / 2 ** 20
  }
  const small = drilledPlate(3)
  for (const file of files) readFile(file)
  const before = { name: 'before them', value: kernelBytes() / 2 ** 20 }
  yield {
    name: "the kernel's memory after 100 reads",
    unit: 'MB',
    ours: hundred(),
    against: before,
    aim: { atMost: 1 },
  }
  const resident = (): number => (cpuTime(() => {}), process.memoryUsage.rss() / 2 ** 20)
  const first = { name: 'after the first 100', value: resident() }
  yield {
    name: 'resident memory after 100 more',
    unit: 'MB',
    ours: (hundred(), resident()),
    against: first,
    aim: { atMost: 1.05 },
  }

  try {
    for (const file of files) {
      writeFileSync(join(folder, 'part.step'), file.bytes)
      const value = Number(execFileSync(python, ['-c', GMSH_READ, join(folder, 'part.step')]))
      const ours = cpuTime(() => readFile(file), { runs: 12, budget: 8000 })
      yield {
        name: `read ${file.name}`,
        unit: 'ms',
        ours,
        against: { name: 'Gmsh', value },
        aim: { atMost: 3 },
        note: 'ours checks validity too',
      }
    }
  } finally {
    rmSync(folder, { recursive: true })
  }

  const solid = ball(1)
  yield tenfoldRow('mesh a ball within 1e-4', 1e4, (fineness) =>
    cpuTime(() => meshSolid(solid, 1 / fineness), { runs: 3 }),
  )
}
