import { STLLoader } from 'three/examples/jsm/loaders/STLLoader.js'
import { mergeVertices } from 'three/examples/jsm/utils/BufferGeometryUtils.js'
import { readFile, writeFile } from '../core/formats/table.ts'
import type { Mesh } from '../core/geometry/shapes.ts'
import { meshCurvatures } from '../core/mesh/curvature.ts'
import { meshLocator } from '../core/mesh/distance.ts'
import { mergeMeshes } from '../core/mesh/merge.ts'
import { meshReport } from '../core/mesh/report.ts'
import { placed, torusMesh } from '../core/mesh/testing/meshes.ts'
import { meshSection } from '../core/section/mesh-section.ts'
import { cpuTime, growthInTurn, peakMemory, type Row } from './harness.ts'

const fileOf = (name: string, shape: Mesh) => ({ name, bytes: writeFile(name, { objects: [{ name, shape }] }).bytes })

function reading(name: string) {
  return (mesh: Mesh) => {
    const file = fileOf(name, mesh)
    return () => readFile(file)
  }
}

/** Each gives the work to measure on a mesh. */
const works: Record<string, (mesh: Mesh) => () => unknown> = {
  'Read STL': reading('torus.stl'),
  'Read OBJ': reading('torus.obj'),
  'Read PLY': reading('torus.ply'),
  'Mesh report': (mesh) => () => meshReport(mesh),
  'Mesh curvature': (mesh) => () => meshCurvatures(mesh),
  'Mesh search tree': (mesh) => () => meshLocator(mesh),
  'Mesh section': (mesh) => () => meshSection(mesh, { origin: [0, 0, 0], normal: [0.6, 0, 0.8] }),
}

export default function* (): Iterable<Row> {
  const small = (): Mesh => torusMesh(2, 1, 250, 200, 0.5)
  const meshes = [small(), torusMesh(2, 1, 1000, 500, 0.5)]
  // The memory for a small file comes from what the process already holds, so growth shows only between large ones.
  const copies = [1, 4].map((count) => Array.from({ length: count }, (_, copy) => placed(meshes[1], 1, copy)))
  const [once, fourfold] = copies.map((parts) => peakMemory(works['Read STL'](mergeMeshes(parts))))
  const baseline = { name: '1,000,000', value: once }
  yield { name: 'Read STL, 4,000,000 triangles', unit: 'MB', ours: fourfold, against: baseline, aim: { atMost: 5.2 } }
  for (const [name, workOn] of Object.entries(works)) {
    const [value, ours] = meshes.map((mesh) => cpuTime(workOn(mesh), { runs: 8, budget: 1000 }))
    const against = { name: '100,000', value }
    const note = growthInTurn(() => workOn(small()), workOn(meshes[1]))
    yield { name: `${name}, 1,000,000 triangles`, unit: 'ms', ours, against, aim: { atMost: 13 }, note }
  }
  const file = fileOf('torus.stl', meshes[0])
  const peer = () => mergeVertices(new STLLoader().parse(file.bytes.buffer as ArrayBuffer).deleteAttribute('normal'))
  yield {
    name: 'Read and weld STL, 100,000 triangles',
    unit: 'ms',
    ours: cpuTime(() => readFile(file)),
    against: { name: 'three.js', value: cpuTime(peer) },
    aim: { atMost: 1 },
  }
}
