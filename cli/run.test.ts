import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { describe, expect, test, vi } from 'vitest'
import { readProject } from '../core/project/project-file.ts'
import { version } from '../package.json'
import { objectsOf, osculant, reportOf, useScratchFolder } from './testing/terminal.ts'

useScratchFolder()

const CIRCLE = '--curve "cos(t), sin(t)" --range=0:2*pi'
const projectIn = (name) => readProject({ name, bytes: readFileSync(name) }).project

test('--version prints the version alone', async () => {
  expect(await osculant('--version')).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' })
})

describe('sources', () => {
  test('a formula whose ends meet is closed, and is measured', async () => {
    const { objects, warnings } = await reportOf(`inspect ${CIRCLE}`)
    expect(objects).toMatchObject([
      { closed: true, length: expect.closeTo(2 * Math.PI, 12), area: expect.closeTo(Math.PI, 12) },
    ])
    expect(warnings).toEqual([])
  })

  test('a formula and a range may start with a minus sign', async () => {
    const { objects } = await reportOf('inspect --surface "-u, v, 0" --range -1:2,-pi:0')
    expect(objects[0].area).toBeCloseTo(3 * Math.PI, 12)
  })

  test('files and formulas keep the order in which they are named', async () => {
    const { objects } = await reportOf('inspect --curve "t, 0" profile.csv --curve="t, t" --range=0:1 --range=0:2')
    expect(objects.map(({ type }) => type)).toEqual(['formula-curve', 'samples', 'formula-curve'])
    expect(objects[2].length).toBeCloseTo(Math.sqrt(8), 14)
  })

  test('--cloud leaves the faces of a mesh beside the list, and a refusal names the flag', async () => {
    writeFileSync('dots.xyz', '0 0 0\n1 0 0\n0 1 0\n')
    writeFileSync('dots.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\n')
    writeFileSync('face.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n')
    const { objects } = await reportOf('inspect dots.xyz dots.obj face.obj --cloud')
    expect(objects.map(({ type }) => type)).toEqual(['cloud', 'cloud', 'mesh'])
    expect((await osculant('align dots.xyz face.obj')).stderr).toMatch(/^error: .*--cloud/m)
  })

  test('flags settle how a point list is read', async () => {
    writeFileSync('rows.csv', '7;0,5;0\n8;1,5;0\n\n9;1,5;2\n10;0,5;2\n')
    const [list, ...others] = await objectsOf(
      'convert rows.csv --columns 2,3 --decimal comma --join --closed --units in',
    )
    expect(others).toEqual([])
    expect(list).toMatchObject({
      closed: true,
      points: [
        [0.5, 0, 0],
        [1.5, 0, 0],
        [1.5, 2, 0],
        [0.5, 2, 0],
      ],
    })
    expect(JSON.parse(readFileSync('result.json', 'utf8')).units).toBe('in')
    expect((await reportOf('inspect track.csv --open')).objects[0].closed).toBe(false)
  })

  test('a second source is brought to the units of the first', async () => {
    await reportOf('circle --radius 1 --units in -o inch.dxf')
    await reportOf('circle --radius 25.4 --units mm -o metric.dxf')
    const { against, warnings } = await reportOf('inspect metric.dxf --against inch.dxf')
    expect(against.deviation).toBeLessThan(1e-13)
    expect(warnings).toEqual([expect.stringContaining('converted to mm')])
  })
})

describe('flags from schemas', () => {
  test('numbers may be formulas, and a vector may leave out z', async () => {
    const { objects } = await reportOf('line --start 1,1 --end "1 + 3,5,sqrt(144)"')
    expect(objects[0].length).toBe(13)
  })

  test('a switch reaches its operation', async () => {
    const areaOf = async (flags) =>
      (await reportOf(`cylinder --radius 1 --height 1 ${flags}`)).objects.reduce((sum, { area }) => sum + area, 0)
    expect((await areaOf('--capped')) - (await areaOf('--no-capped'))).toBeCloseTo(2 * Math.PI, 9)
  })
})

describe('projects', () => {
  test('a project holds the recipe, needs no other file, and converts to its result', async () => {
    const direct = await objectsOf('refine naca2412.dat --levels 2 -o wing.osculant')
    expect(projectIn('wing.osculant').features).toMatchObject([
      { operation: 'data', visible: false },
      { operation: 'refine', parameters: { levels: 2 }, visible: true },
    ])
    expect(await objectsOf('convert wing.osculant')).toEqual(direct)
  })

  test('a command on a project adds to its recipe', async () => {
    await reportOf(`fit ${CIRCLE} --method area --segments 8 -o ring.osculant`)
    await reportOf('move ring.osculant --offset 0,0,2 -o ring.osculant')
    const { features } = projectIn('ring.osculant')
    expect(features.map(({ operation, visible }) => [operation, visible])).toEqual([
      ['formula-curve', false],
      ['fit', false],
      ['move', true],
    ])
    expect((await reportOf('inspect ring.osculant')).objects[0].bounds[0][2]).toBe(2)
  })
})

describe('inspect', () => {
  test('a mesh with a hole is reported', async () => {
    const { objects } = await reportOf('inspect scan.stl')
    expect(objects[0]).toMatchObject({ type: 'mesh', holes: 1, genus: 1, nonManifoldEdges: 0, watertight: false })
    expect(objects[0]).not.toHaveProperty('volume')
    expect((await osculant('inspect scan.stl')).stdout).toMatch(/1 hole \(\d+ boundary edges\)/)
  })

  test('--against gives the Hausdorff distance, and each object its part', async () => {
    await reportOf('circle --radius 3 -o three.json')
    const { objects, against } = await reportOf(
      `inspect ${CIRCLE} --curve "2.5*cos(t), 2.5*sin(t)" --against three.json`,
    )
    expect([against, ...objects].map(({ deviation }) => deviation)).toEqual(
      [2, 2, 0.5].map((x) => expect.closeTo(x, 9)),
    )
  })
})

describe('endings', () => {
  test.each([
    ['refine missing.csv', 1, 'missing.csv: there is no such file'],
    ['missing.csv', 1, 'missing.csv: there is no such file'],
    ['refine ragged.csv', 1, 'ragged.csv, line 3'],
    ['refine scan.stl', 1, 'scan.stl: Refine needs'],
    ['convert fake.osculant', 1, 'not an Osculant project'],
    ['fit --curve "t, sine(t)" --range=0:1', 1, 'character 4'],
    ['fit --curve "t, 1/t" --range=-1:1', 1, 't = 0'],
    ['fit track.csv --method area', 1, 'spline'],
    [`fit ${CIRCLE} --method chord`, 1, 'closed'],
    ['shock --flux "u^3" --initial "sin(x)" --range=-3:3', 1, 'convex'],
    ['convert scan.stl -o scan.svg', 1, 'cannot hold a mesh'],
    ['convert track.csv -o nowhere/track.json', 1, 'folder does not exist'],
    ['refine', 2, 'needs a source'],
    ['refien track.csv --levels 2', 2, 'Did you mean refine'],
    ['--levels 2', 2, 'no option of the window'],
    ['refine track.csv --level 2', 2, 'Did you mean --levels'],
    ['refine track.csv --levels 2.5', 2, 'a whole number'],
    ['refine track.csv --levels many', 2, 'must be a number'],
    ['refine track.csv --levels 2 --tolerance 1', 2, 'only one'],
    ['refine track.csv --closed --open', 2, 'contradict'],
    ['refine track.csv --columns 0,1', 2, 'counted from 1'],
    ['refine track.csv -o track.doc', 2, 'no format'],
    ['fit track.csv --method best', 2, 'one of'],
    ['fit track.csv --tolerance 0', 2, 'above 0'],
    ['fit --curve "t, t^2"', 2, 'needs its range'],
    ['fit track.csv --range=0:1', 2, '--range belongs'],
    ['study track.csv --methods l2 --degrees 9..2', 2, 'no list of steps'],
    ['study track.csv --methods l2 --degrees 1..999999999', 2, 'limit'],
    ['study track.csv --methods l2 --degrees 2 -o x.stl', 2, 'written as .svg'],
    ['refine track.csv --levels 40', 2, 'limit'],
    ['fit track.csv --method l2 --degree 500', 2, 'limit'],
    ['fit --surface "u, v, u*v" --range=0:1,0:1 --patches 1000x1000', 2, 'limit'],
  ])('%s ends with %d', async (line, code, message) => {
    writeFileSync('ragged.csv', '0,0,0\n1,1,1\n2\n3,3,3\n')
    writeFileSync('fake.osculant', 'x,y\n')
    const ending = await osculant(line)
    expect(ending).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) })
    expect(ending.stderr).not.toMatch(/Unexpected error|\n\s+at /)
  })

  test('a missed tolerance ends with 3, and the best result is still written', async () => {
    const { code, stdout, stderr } = await osculant(
      `fit ${CIRCLE} --method classical --degree 4 --segments 2 --tolerance 1e-9 -o best.json --json`,
    )
    expect(code).toBe(3)
    expect(JSON.parse(stdout).objects[0].deviation).toBeGreaterThan(1e-9)
    expect(stderr).toContain(`warning: ${JSON.parse(stdout).warnings[0]}`)
    expect(existsSync('best.json')).toBe(true)
  })

  test('if one of several outputs is refused, none is written', async () => {
    expect((await osculant('convert scan.stl -o first.obj -o second.svg')).code).toBe(1)
    expect(existsSync('first.obj')).toBe(false)
  })
})

test('an export that approximates reports by how much', async () => {
  const { objects, written } = await reportOf(`convert ${CIRCLE} --tolerance 1e-3 -o circle.geojson`)
  expect(written[0].deviation).toBeGreaterThan(1e-4)
  expect(written[0].deviation).toBeLessThanOrEqual(1e-3)
  expect(objects[0].deviation).toBe(written[0].deviation)
})

test('a progress bar is drawn on a terminal alone, and is cleared', async () => {
  let now = Date.now()
  vi.spyOn(Date, 'now').mockImplementation(() => (now += 200))
  const [piped, terminal] = [await osculant('refine track.csv'), await osculant('refine track.csv', { isTTY: true })]
  vi.restoreAllMocks()
  expect(piped.stderr).toBe('')
  expect(terminal.stderr).toMatch(/█+ 100%/)
  expect(terminal.stderr.endsWith('\r\x1b[K')).toBe(true)
  expect(terminal.stdout).toBe(piped.stdout)
})
