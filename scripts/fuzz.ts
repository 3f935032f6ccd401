/** `npm run fuzz [-- SECONDS [FIRST_CASE [NAME]]]`: damages sound input at random, and keeps whatever is neither read nor refused. */
import { mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { corpusEntries, corpusFile } from '../core/formats/testing/corpus.ts'
import { caseOf, outcomeOf, readerTarget, targets } from '../core/formats/testing/fuzz/fuzz.ts'
import { loadKernel } from '../core/solid/kernel.ts'

const [seconds = '300', first = '0', only = ''] = process.argv.slice(2)
const real = ['airfoil', 'points', 'dxf', 'svg', 'geojson', 'mesh']
  .flatMap((folder) => corpusEntries(folder).map(([path]) => corpusFile(path)))
  .filter(({ bytes }) => bytes.length < 30_000)
const chosen = [...targets(), ...real.map(readerTarget)].filter(({ name }) => name.includes(only))
const rows = chosen.map((target) => ({
  target,
  accepted: 0,
  refused: 0,
  failed: 0,
  time: 0,
  slowest: 0,
  slowestCase: 0,
}))
const findings = new Set<string>()
let folder: string | undefined

const deadline = performance.now() + 1000 * Number(seconds)
while (rows.length > 0 && performance.now() < deadline) {
  // Every target gets an equal share of the time.
  const row = rows.reduce((a, b) => (b.time < a.time ? b : a))
  const number = Number(first) + row.accepted + row.refused + row.failed
  // A case that stops the kernel has it loaded anew.
  await loadKernel()
  const bytes = caseOf(row.target, number)
  const start = performance.now()
  const outcome = outcomeOf(row.target, bytes)
  const time = performance.now() - start
  row.time += time
  if (time > row.slowest) [row.slowest, row.slowestCase] = [Math.round(time), number]
  row[typeof outcome === 'string' ? outcome : 'failed']++
  if (typeof outcome === 'string') continue
  const finding = `${row.target.name}: ${outcome.message.replace(/\d+/g, 'N')}`
  if (findings.has(finding)) continue
  findings.add(finding)
  const path = join(
    (folder ??= mkdtempSync(join(tmpdir(), 'osculant-fuzz-'))),
    `${number}-${basename(row.target.name)}`,
  )
  writeFileSync(path, bytes)
  console.error(`${path}\n${outcome.stack?.split('\n').slice(0, 4).join('\n')}\n`)
}

console.table(Object.fromEntries(rows.map((row) => [row.target.name, row])), [
  'accepted',
  'refused',
  'failed',
  'slowest',
  'slowestCase',
])
const total = rows.reduce((sum, row) => sum + row.accepted + row.refused + row.failed, 0)
console.log(`${total} cases, ${findings.size} findings`)
process.exitCode = findings.size > 0 || total === 0 ? 1 : 0
