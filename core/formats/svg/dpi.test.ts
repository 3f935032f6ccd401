import { expect, test } from 'vitest'
import { read } from '../testing/files.ts'
import { lengthOf, svgOf } from '../testing/shapes.ts'

const LINE = '<line x2="144" stroke="red"/>'

test.each([
  ['width="144" height="9"', 38.1, 50.8],
  ['width="72px" height="5px" viewBox="0 0 144 10"', 19.05, 25.4],
  ['viewBox="0 0 144 10"', 144, 50.8],
  ['width="2in" viewBox="0 0 144 10"', 50.8, 50.8],
])('with %s a line is %d long, and %d at 72 dpi', (size, plain, chosen) => {
  const lengths = [undefined, 72].map((dpi) => lengthOf(read('a.svg', svgOf(LINE, size), { dpi }).objects[0].shape))
  expect(lengths).toEqual([expect.closeTo(plain, 10), expect.closeTo(chosen, 10)])
})

test.each([
  ['<!-- Generator: Adobe Illustrator 27.0 -->', 'width="144px"', '--dpi 72'],
  ['', 'width="144" xmlns:inkscape="i" inkscape:version="0.91 r13725"', '--dpi 90'],
  ['', 'width="144" xmlns:inkscape="i" inkscape:version="0.92.4"', undefined],
  ['<!-- Generator: Adobe Illustrator 27.0 -->', 'width="2in" viewBox="0 0 144 9"', undefined],
])('%s %s gets the hint %s', (comment, attributes, hint) => {
  const text = comment + svgOf(LINE, attributes)
  expect(read('a.svg', text).warnings).toEqual(hint ? [expect.stringContaining(hint)] : [])
  expect(read('a.svg', text, { dpi: 96 }).warnings.join()).not.toContain('drawn at')
})

test("a stroke's colour is kept", () => expect(read('a.svg', svgOf(LINE)).objects[0].color).toBe('#ff0000'))
