import fc from 'fast-check'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { Refusal } from '../task/refusal.ts'
import { readProject, writeProject } from './project-file.ts'
import { projectOfEveryShape } from './testing/every-shape.ts'

const saved = projectOfEveryShape()
const bytes = writeProject(saved)
const read = (bytes: Uint8Array) => readProject({ name: 'wing.osculant', bytes })

/** The file, zipped again after an edit to the text of its project.json. */
function edited(from: string | RegExp, to: string) {
  const members = unzipSync(bytes)
  const text = JSON.stringify(JSON.parse(strFromU8(members['project.json'])))
  expect(text).toMatch(from)
  return zipSync({ ...members, 'project.json': strToU8(text.replace(from, to)) })
}

const placeOf = (type) => saved.results.a.objects.findIndex(({ shape }) => shape.type === type)

test('a project comes back exactly, and gives the same bytes again', () => {
  expect(read(bytes)).toEqual(saved)
  expect(writeProject(read(bytes))).toEqual(bytes)
})

test('it is a zip of readable JSON and little-endian numbers, with equal arrays stored once', () => {
  const members = unzipSync(bytes)
  const index = JSON.parse(strFromU8(members['project.json']))
  expect(index).toMatchObject({ format: 'osculant-project', version: 2, project: { units: 'in' } })
  const [start] = index.project.features[0].data[0].shape.points.float64
  expect(new DataView(members['float64.bin'].buffer).getFloat64(8 * (start + 3), true)).toBe(1 / 3)
  const [first] = index.results.a.objects[placeOf('mesh')].shape.triangles.uint32
  expect([...members['uint32.bin'].subarray(4 * first, 4 * first + 12)]).toEqual([0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0])
  const meshes = [1, 2].map((count) => ({
    ...saved,
    results: {
      ...saved.results,
      a: {
        ...saved.results.a,
        objects: Array(count)
          .fill(0)
          .flatMap(() => structuredClone(saved.results.a.objects)),
      },
    },
  }))
  const [once, twice] = meshes.map((each) => unzipSync(writeProject(each))['uint32.bin'])
  expect(twice).toEqual(once)
})

test('arrays that differ in one number stay apart, and each owns its buffer', () => {
  const data = [0, 1].map((z) => ({
    name: 'Points',
    shape: { type: 'samples' as const, closed: false, points: Float64Array.of(0, 0, z, 1, 1, 1, 2, 2, 2) },
  }))
  const features = [{ ...saved.project.features[0], data }]
  const back = read(Buffer.from(writeProject({ project: { units: 'mm', features }, results: {}, view: {} })))
  const objects = back.project.features[0].data as typeof data
  expect(objects).toEqual(data)
  expect(objects[1].shape.points.buffer.byteLength).toBe(72)
})

test('a file that was edited by hand and zipped again opens', () => {
  expect(read(edited('"Fit"', '"Renamed"')).project.features[1].name).toBe('Renamed')
})

test.each([
  ['"version":2', '"version":3', /newer Osculant \(format version 3.*Update/],
  ['"version":2', '"version":"2"', /no valid format version/],
  ['osculant-project', 'other', /not an Osculant project/],
  ['"degree":3', '"degree":500', /in "Fit": Degree must be from 1 to the limit of 40/],
  ['"degree":3', '"colour":3', /no parameter "colour"/],
  ['"operation":"fit"', '"operation":"melt"', /no operation "melt"/],
  ['"feature":"a"', '"feature":"b"', /reads a feature that is not before it/],
  ['"id":"b"', '"id":"a"', /two features have the id/],
  ['"id":"b"', '"id":"__proto__"', /reserved/],
  ['"units":"in"', '"units":"cubit"', /project\.units/],
  ['"degree":2', '"degree":1', /data\.2\.shape has arrays whose lengths do not agree/],
  ['"corners":[1]', '"corners":[3]', /corner at no point/],
  ['"float64":[0,9]', '"float64":[0,1e12]', /numbers that float64\.bin does not hold/],
  ['"float64":[0,9]', '"float64":[-1,9]', /numbers that float64\.bin does not hold/],
  [/}$/, '', /not valid JSON/],
])('a project.json with %s changed to %s is refused', (from, to, message) => {
  expect(() => read(edited(from, to))).toThrow(message)
})

test('a file that claims to unpack to gigabytes is refused before it is unpacked', () => {
  const claiming = Buffer.from(bytes)
  claiming.writeUInt32LE(2 ** 31, claiming.lastIndexOf('float64.bin') - 22)
  expect(() => read(claiming)).toThrow(/more than the limit of 1536 MB/)
})

test('a file cut short anywhere is refused', () => {
  for (let length = 0; length < bytes.length; length++) expect(() => read(bytes.subarray(0, length))).toThrow(Refusal)
})

test('a changed byte is refused or harmless, never misread', () => {
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, flip) => {
      let back
      try {
        back = read(bytes.with(at, bytes[at] ^ flip))
      } catch (error) {
        return error instanceof Refusal
      }
      expect(back).toEqual(saved)
    }),
    { seed: 2, numRuns: 500 },
  )
})

test('a feature with a value out of range is saved as failed, so that the file still opens', () => {
  const features = saved.project.features.with(1, { ...saved.project.features[1], parameters: { degree: 500 } })
  const back = read(writeProject({ ...saved, project: { units: 'mm', features } }))
  expect(back.project.features[1].parameters).toEqual({ degree: 500 })
  expect(back.results.b.error).toMatch('Degree must be')
})

test.each([
  [0, { points: Float64Array.of(NaN, 0, 0) }, /points holds a number that is not finite/],
  [2, { weights: Float64Array.of(1, 0, 1) }, /weight that is not positive/],
  [2, { knots: new Float64Array(6) }, /knots that span no interval/],
  [placeOf('mesh'), { triangles: Uint32Array.of(0, 1, 3) }, /vertex that does not exist/],
])('a project that could not be opened again is not written (%#)', (index, change, message) => {
  const broken = structuredClone(saved)
  Object.assign(broken.results.a.objects[index].shape, change)
  expect(() => writeProject(broken)).toThrow(message)
})
