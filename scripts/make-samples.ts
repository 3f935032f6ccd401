/** Writes resources/samples: the small inputs that the docs and each command's --help use. All come from formulas. */
import { mkdirSync, writeFileSync } from 'node:fs'
import { loadKernel, runOperation, writeFile, type GeometryObject, type Mesh, type Units } from '../core/index.ts'
import { seededRandom } from '../core/numeric/random.ts'
import type { Values } from '../core/operations/parameters.ts'
import { elbowMesh } from './elbow-mesh.ts'
import { sampleScan } from './sample-scan.ts'

const folder = new URL('../resources/samples/', import.meta.url)
const { PI, cos, sin } = Math

const save = (name: string, content: string | Uint8Array): void => writeFileSync(new URL(name, folder), content)
const make = (id: string, values: Values, inputs: GeometryObject[] = []): GeometryObject[] =>
  runOperation(id, inputs, values).objects
const draw = (name: string, objects: GeometryObject[], units: Units = 'mm'): void =>
  save(name, writeFile(name, { objects, units }).bytes)

function table(heading: string, count: number, row: (index: number) => number[], digits: number, gap = ','): string {
  const rows = Array.from({ length: count }, (_, index) => row(index).map((value) => (value + 1e-13).toFixed(digits)))
  return `${[heading, ...rows.map((cells) => cells.join(gap))].join('\n')}\n`
}

/** NACA Report 824's four-digit section, with the trailing edge closed, in Selig's order. */
function naca2412(angle: number): number[] {
  const x = (1 + cos(angle)) / 2
  const thickness = 0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4)
  const bend = 0.02 / (x < 0.4 ? 0.4 : 0.6) ** 2
  const slope = Math.atan(2 * bend * (0.4 - x))
  const side = angle < PI ? thickness : -thickness
  return [x - side * sin(slope), 0.02 - bend * (x - 0.4) ** 2 + side * cos(slope)]
}

/** A leaf with one sharp tip, traced with up to 0.01 of noise. */
function leaf(count: number): (index: number) => number[] {
  const random = seededRandom(1)
  return (index) => {
    const angle = (2 * PI * index) / count
    const noise = (): number => 0.02 * (random() - 0.5) * Math.min(1, 4 * sin(angle / 2))
    const width = 30 * sin(angle) * sin(angle / 2) * (1 + 0.06 * cos(7 * angle))
    return [50 * cos(angle) + noise(), width + 6 * cos(2 * angle) + noise()]
  }
}

/** A mesh with the triangles near a point taken out. */
function holed({ positions, triangles }: Mesh, centre: number[], radius: number): Mesh {
  const isNear = (vertex: number): boolean =>
    Math.hypot(...centre.map((value, axis) => positions[3 * vertex + axis] - value)) < radius
  return { type: 'mesh', positions, triangles: triangles.filter((_, at) => !isNear(triangles[at - (at % 3)])) }
}

mkdirSync(folder, { recursive: true })
save(
  'naca2412.dat',
  table('NACA 2412', 61, (index) => naca2412((PI * index) / 30), 6, '  '),
)
save('outline.csv', table('x [mm],y [mm]', 1201, leaf(1200), 3))
save(
  'profile.csv',
  table('x [mm],y [mm]', 13, (index) => [28 + 12 * sin(index / 2), 10 * index], 3),
)
save(
  'track.csv',
  table(
    'x,y,z',
    25,
    (index) => [40 * cos((PI * index) / 12), 25 * sin((PI * index) / 6), 6 * sin((PI * index) / 12)],
    4,
  ),
)

const line = (start: number[], end: number[]): GeometryObject[] => make('line', { start, end })
draw('rib.dxf', make('fit', { method: 'area-optimal', tolerance: 0.005 }, make('naca', { code: '2412', chord: 150 })))
draw('bracket.dxf', [
  ...line([0, 0, 0], [60, 0, 0]),
  ...line([0, 40, 0], [0, 0, 0]),
  ...make('arc', { origin: [60, 20, 0], radius: 20, start: -90, angle: 180 }),
  ...line([0, 40, 0], [60, 40, 0]),
  ...make('circle', { origin: [60, 20, 0], radius: 8 }),
])
draw(
  'sections.dxf',
  [
    [30, 20],
    [42, 24],
    [26, 22],
    [15, 15],
  ].flatMap(([major, minor], index) => make('ellipse', { major, minor, origin: [0, 0, 40 * index] })),
)
draw('four-edges.dxf', [
  ...make('arc', { radius: 20, angle: 180, plane: 'xz' }),
  ...line([-20, 0, 0], [-30, 60, 0]),
  ...make('arc', { radius: 30, angle: 180, plane: 'xz', origin: [0, 60, 0] }),
  ...line([20, 0, 0], [30, 60, 0]),
])

const ring = (tolerance: number): GeometryObject[] =>
  make('tessellate', { tolerance }, make('torus', { major: 20, minor: 6 }))
draw('ring.obj', ring(0.4))
draw('scan.stl', [{ name: 'Scan', shape: holed(ring(0.2)[0].shape as Mesh, [20, 0, 6], 4) }])

const jitter = seededRandom(7)
const measured = (value: number): number => value + 0.2 * (jitter() + jitter() + jitter() - 1.5)
save(
  'measured.csv',
  table('x,y', 300, (index) => [index / 3, 12 * sin(index / 40) + (index === 170 ? 4 : 0)].map(measured), 3),
)

await loadKernel()
const bore = make('circle', { origin: [30, 0, 0], radius: 10, plane: 'xz' })
draw('elbow.step', make('revolve', { axis: [0, 0, 1], angle: 90, cap: true }, bore))
const capped = (name: string, outline: GeometryObject[], distance: number): GeometryObject[] =>
  make('extrude', { distance, cap: true }, outline).map((object) => ({ ...object, name }))
draw('block.step', capped('Block', make('rectangle', { width: 40, height: 30 }), 10))
draw('drill.step', capped('Drill', make('circle', { origin: [12, 10, -5], radius: 4 }), 20))
draw('duck.ply', [{ name: 'Duck', shape: sampleScan() }])
draw('elbow.msh', [{ name: 'Elbow', shape: elbowMesh() }])
