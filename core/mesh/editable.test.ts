import { expect, test } from 'vitest'
import { seededRandom } from '../numeric/random.ts'
import { EditableMesh } from './editable.ts'
import { ABSENT, BORDER, faceOf, HalfedgeMesh } from './halfedge.ts'
import { meshReport } from './report.ts'
import { cube, sheet, torusMesh, without } from './testing/meshes.ts'

function expectSound(mesh: EditableMesh): void {
  const { triangles, twin } = mesh
  expect(twin.join()).toBe(new HalfedgeMesh(mesh).twin.join())
  const corners = [...twin.keys()].filter((half) => twin[half] !== ABSENT)
  const circulated = [...mesh.leaving.keys()].flatMap((vertex) =>
    mesh.outgoing(vertex).filter((half) => triangles[half] === vertex),
  )
  expect(circulated.sort((a, b) => a - b).join()).toBe(corners.join())
  expect(corners.every((half) => twin[half] !== BORDER || mesh.leaving[triangles[half]] === half)).toBe(true)
}

test.each([
  ['a cube', cube()],
  ['a square', sheet(3, 3, (u, v) => [u, v, 0])],
  ['a torus with a hole', without(torusMesh(2, 1, 6, 5), (face) => face < 2)],
])('any allowed collapses, flips and splits of %s keep its twins and its topology', (_, given) => {
  const [mesh, random] = [new EditableMesh(given), seededRandom(3)]
  const done = [0, 0, 0, 0]
  for (let step = 0; step < 600; step++) {
    const edges = mesh.edges()
    const [half, kind, point] = [edges[Math.floor(random() * edges.length)], random(), [random(), random(), random()]]
    const edit = kind < 0.08 ? 0 : kind < 0.16 ? 1 : kind < 0.5 ? 2 : 3
    if (edit === 0) mesh.split(half, point)
    else if (edit === 1) mesh.splitFace(faceOf(half), point)
    else if (edit === 2 && mesh.canFlip(half)) mesh.flip(half)
    else if (edit === 3 && mesh.canCollapse(half)) mesh.collapse(half, step % 2 ? mesh.target(half) : undefined)
    else continue
    done[edit]++
    expectSound(mesh)
  }
  expect(Math.min(...done)).toBeGreaterThan(10)
  const { genus, holes } = meshReport(given)
  expect(meshReport(mesh.toMesh())).toMatchObject({ genus, holes, components: 1, nonManifoldVertices: 0 })
})
