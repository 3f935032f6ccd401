import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { curveMesh, inspect, loadKernel, readFile, writeFile } from '../core/index.ts'

function python(...words: string[]) {
  const script = fileURLToPath(new URL('readers/curving.py', import.meta.url))
  const text = execFileSync(process.env.OSCULANT_PYTHON ?? '/usr/bin/python3', ['-B', script, ...words], {
    encoding: 'utf8',
  })
  return JSON.parse(text.trim().split('\n').at(-1)!)
}

test.each([
  ['plate', 6, 100],
  ['torus', 4, 20],
  ['elbow', 4, 20],
])("Gmsh's %s at degree %i is %i times nearer to its part than Gmsh makes it", async (name, degree, gain) => {
  await loadKernel()
  const folder = mkdtempSync(join(tmpdir(), 'osculant-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const read = (file: string) => readFile({ name: file, bytes: readFileSync(join(folder, file)) }).objects
  const theirs = python('make', name, folder, `${degree}`)

  const [mesh, ...others] = ['4.1-0', '4.1-1', '2.2-0', '2.2-1'].map((form) => read(`straight-${form}.msh`)[0])
  const outline = ({ elements, nodes, area, jacobianRatio }) => [
    elements,
    nodes,
    area.toFixed(6),
    jacobianRatio.toFixed(6),
  ]
  for (const other of others) expect(outline(inspect(other))).toEqual(outline(inspect(mesh)))
  expect(inspect(read('gmsh.msh')[0]).jacobianRatio).toBeCloseTo(Math.max(0, theirs.ratio), 1)

  const { shape, figures } = curveMesh(mesh, read('part.step'), { degree })
  for (const [file, mshVersion] of [['ours-4.1.msh'], ['ours-2.2.msh', '2.2'], ['ours.vtu']]) {
    writeFileSync(join(folder, file), writeFile(file, { objects: [shape] }, { mshVersion }).bytes)
  }
  const { vtk, ...versions } = python('judge', name, folder, `${degree}`)
  for (const ours of Object.values(versions)) {
    expect([ours.nodes, ours.groups, ours.elements]).toEqual([theirs.nodes, theirs.groups, theirs.elements])
    expect(ours.deviation).toBeLessThan(theirs.deviation / gain)
    expect(ours.deviation).toBeLessThan(1.001 * figures.deviation + 1e-10)
    expect(ours.deviation).toBeGreaterThan(0.7 * figures.deviation)
    expect(ours.ratio).toBeGreaterThan(Math.max(figures.jacobianRatio - 1e-9, theirs.ratio / 2))
  }
  expect(vtk.cells).toBe(inspect(mesh).elements)
  expect(vtk.gap).toBeLessThan(1e-9)
})
