import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { read } from '../testing/files.ts'

const POINTS = [0.5, 1.25, 0, 1200.5, -2.75, 1, 2400.125, 3.5, 2, 3000, -4.25, 3]
const rows = (cell = String, separator = ',') =>
  [0, 3, 6, 9].map((at) =>
    POINTS.slice(at, at + 3)
      .map(cell)
      .join(separator),
  )
const comma = (value) => String(value).replace('.', ',')
const grouped = (locale) => (value) => value.toLocaleString(locale)
const utf16 = (text) => Buffer.from(text, 'utf16le')
const clean = rows().join('\n')
const pointsOf = (content, options = {}, name = 'a.csv') =>
  read(name, content, options).objects.map(({ shape }) => [...shape.points])

describe('the same points, however they were saved', () => {
  test.each([
    ['semicolons and decimal commas', rows(comma, ';').join('\r\n')],
    ['tabs and decimal commas', rows(comma, '\t').join('\r')],
    ['spaces and decimal commas', rows(comma, '   ').join('\n')],
    ['decimal commas between commas and spaces', rows((value) => comma(value.toFixed(3)), ', ').join('\n')],
    ['quoted decimal commas', rows((value) => `"${comma(value)}"`).join('\n')],
    ['thousands commas', rows(grouped('en-US'), '\t').join('\n')],
    ['thousands points', rows(grouped('de-DE'), ';').join('\n')],
    ['thousands spaces', rows(grouped('fr-FR'), ';').join('\n')],
    ['tabs for alignment', '0.5\t\t1.25\t0\n1200.5\t-2.75\t1\n2400.125 3.5\t\t2\n  3000\t-4.25  3'],
    ['mixed separators', '0.5, 1.25 0\n1200.5;-2.75;1\n2400.125,3.5,2\n3000 -4.25\t3'],
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16', utf16(`\ufeffx\ty\tz\r\n${rows(String, '\t').join('\r\n')}`)],
    ['big-endian UTF-16 with no mark', utf16(clean).swap16()],
    ['a legacy code page', Buffer.from(`Flügel 20 °C\nx,y,z\n${clean}\x1a`, 'latin1')],
    ['Fortran exponents', rows((value) => value.toExponential(7).replace('e', 'D'), ' ').join('\n')],
    ['a typographic minus', clean.replaceAll('-', '−')],
    [
      'brackets',
      rows()
        .map((row) => `(${row}),`)
        .join('\n'),
    ],
    ['titles and comments', `Hull, frame 7\n\n# measured twice\n${rows().join(' # ok\n% note\n')}\nChecked by eye`],
    ['a separator line and empty rows', `sep=,\nx,y,z\n${rows().join(',\n,,\n')}`],
    ['a line of spaces', rows().toSpliced(2, 0, '  ').join('\n')],
    ['a blank line after the first row', rows().toSpliced(1, 0, '').join('\n')],
    [
      'each row in one quoted cell',
      rows(String, ' ')
        .map((row) => `"${row}",`)
        .join('\n'),
    ],
    ['a minus after the number', clean.replace(/-([\d.]+)/g, '$1-')],
    ['double spacing', rows().join('\r\r\n')],
    ['a count', `4\n${rows(String, ' ').join('\n')}`],
    [
      'named columns in any order',
      `Z,note,y_m,Position X\n${[0, 3, 6, 9].map((at) => `${POINTS[at + 2]},"a, b",${POINTS[at + 1]},${POINTS[at]}`).join('\n')}`,
    ],
    [
      'a header in a comment',
      `# s x y z\n${rows(String, ' ')
        .map((row) => `7 ${row}`)
        .join('\n')}`,
    ],
    [
      'labels',
      rows(comma, ';')
        .map((row, index) => `P${index};${row}`)
        .join('\n'),
    ],
    ['a prose comment about x and y', `# x and y\n${rows(String, ' ').join('\n')}`],
  ])('%s', (_, content) => expect(pointsOf(content)).toEqual([POINTS]))

  test('any numbers under any dialect', () => {
    const number = fc.integer({ min: -1e8, max: 1e8 }).map((value) => value / 1e4)
    const dialect = fc.constantFrom(
      [',', '.'],
      [';', '.'],
      [';', ','],
      ['\t', '.'],
      ['\t', ','],
      [' ', '.'],
      [' ', ','],
      [', ', '.'],
    )
    const lists = fc.uniqueArray(fc.tuple(number, number, number), { minLength: 2, selector: ([x]) => x })
    fc.assert(
      fc.property(
        lists,
        dialect,
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.boolean(),
        (points, [separator, mark], end, header) => {
          const lines = points.map((point) => point.map((value) => value.toFixed(4).replace('.', mark)).join(separator))
          expect(pointsOf([...(header ? [['X', 'Y', 'Z'].join(separator)] : []), ...lines].join(end))).toEqual([
            points.flat(),
          ])
        },
      ),
      { seed: 1 },
    )
  })
})

describe('a faulty row is refused with its line', () => {
  test.each([
    ['1,2,3\n4,5,6\n0.31,\n7,8,9', /line 3: "0.31," has 1 number/],
    ['1,2\n4,5\n1,200.5,3\n7,8', /line 3: .* has 3 numbers/],
    ['x,y\n#N/A,2\n4,5\n6,7', /line 2: column 1 is "#N\/A"/],
    ['NaN 2\n4 5\n6 7', /line 1: column 1 is "NaN"/],
    [',2,3\n4,5,6\n7,8,9', /line 1: .* nothing in column 1/],
    [',0\n4,5\n7,8', /line 1: .* nothing in column 1/],
    ['1,2\nabc,5\n6,7\n8,9', /line 2: column 1 is "abc"/],
    ['1,2\n3,1e999\n6,7', /line 2: column 2 is "1e999"/],
    ['1,2\n3,0x10\n6,7', /line 2: column 2 is "0x10"/],
    ['1,5;2\n3.25;4\n5;6', /line 2: column 1 is "3.25", but the file's decimal mark is ","/],
    ['1,250\t2,500\n3,750\t4,000', /line 1: the comma in "1,250" may mark decimals or thousands/],
    ['x,y\n1,5,2,5\n3,5,4,5', /line 1: the header names 2 columns, and the rows have 4/],
    ['1 2 3\n4 5 6\n7 8', /line 3: "7 8" has 2 numbers/],
    ['x,y,z', /line 1: no rows/],
    ['1,2\n1,2', /only one point/],
  ])('%j', (content, message) => expect(() => read('a.csv', content)).toThrow(message))

  test('an ambiguous comma can be settled', () => {
    expect(pointsOf('1,250\t2\n3\t4', { decimal: ',' })).toEqual([[1.25, 2, 0, 3, 4, 0]])
    expect(pointsOf('1,250\t2\n3\t4', { decimal: '.' })).toEqual([[1250, 2, 0, 3, 4, 0]])
  })
})

describe('columns, units and blocks', () => {
  test('unnamed extra columns are reported, and can be chosen', () => {
    const content = '1 2 3 4\n5 6 7 8'
    expect(read('a.txt', content).warnings).toEqual([expect.stringMatching(/took columns 1, 2, 3 .*--columns/)])
    const { objects, table, warnings } = read('a.txt', content, { columns: [4, 2] })
    expect([[...objects[0].shape.points], warnings]).toEqual([[4, 2, 0, 8, 6, 0], []])
    expect(table).toEqual({
      rows: [
        ['1', '2', '3', '4'],
        ['5', '6', '7', '8'],
      ],
      rowCount: 2,
      columns: [4, 2],
    })
    expect(() => read('a.txt', content, { columns: [1, 5] })).toThrow(/no column 5/)
  })

  test.each([
    ['X [mm],Y [mm]\n1,2\n3,4', 'mm'],
    ['x (in) y (in)\n1 2\n3 4', 'in'],
    ['x,y\nft,ft\n1,2\n3,4', 'ft'],
    ['# Units: metres\n1,2\n3,4', 'm'],
    ['1µm\t2µm\n3µm\t4µm', 'um'],
    ['x,y\n1,2\n3,4', undefined],
  ])('the units of %j', (content, units) => {
    expect(read('a.csv', content).units).toBe(units)
    expect(pointsOf(content)).toEqual([[1, 2, 0, 3, 4, 0]])
  })

  test('mixed units are converted to the first', () => {
    expect(pointsOf('0mm\t1in\t0mm\n1m\t0mm\t0mm', {}, 'a.sldcrv')).toEqual([[0, 25.4, 0, 1000, 0, 0]])
  })

  test('tangents are read by name, and made unit', () => {
    const [{ shape }] = read('a.csv', 'x,y,tx,ty\n0,0,3,4\n1,1,,\n2,0,0,-2').objects
    expect([...shape.tangents].map((value) => +value.toFixed(12))).toEqual([0.6, 0.8, 0, 0, 0, 0, 0, -1, 0])
  })

  test('blank lines start new curves unless joined, in double-spaced files too', () => {
    for (const end of ['\n', '\n\n']) {
      const content = ['0,0', '1,1', '2,1', '', '5,5', '6,6', '7,6'].join(end)
      expect(pointsOf(content).map(({ length }) => length)).toEqual([9, 9])
      expect(read('a.csv', content).warnings).toEqual([expect.stringContaining('--join')])
      expect(pointsOf(content, { join: true })[0]).toHaveLength(18)
    }
  })

  test('a line of spaces starts a new curve where the points jump', () => {
    expect(pointsOf('0 0\n1 0\n \n0 9\n1 9')).toHaveLength(2)
  })

  test('a repeated first point closes the list, and other repeats are dropped with a note', () => {
    const content = '0,0\n1,0\n1,0\n1,1\n0,0'
    const { objects, warnings } = read('a.csv', content)
    expect([objects[0].shape.closed, objects[0].shape.points.length]).toEqual([true, 9])
    expect(warnings).toEqual(['a.csv: dropped 1 repeated point.', expect.stringContaining('--polyline')])
    expect(pointsOf(content, { closed: false })[0]).toHaveLength(12)
  })
})

describe('airfoils', () => {
  const stations = [0, 0.05, 0.2, 0.5, 0.8, 1]
  const side = (sign) => stations.map((x) => `${x} ${+(sign * 0.2 * Math.sqrt(x) * (1 - x)).toFixed(5)}`)
  const selig = [...side(1).reverse(), ...side(-0.5).slice(1)]
  const lednicer = ['Test 12', '6. 6.', '', ...side(1), '', ...side(-0.5)]
  const [{ shape: expected }] = read('a.dat', ['Test 12', ...selig].join('\n')).objects

  test('a sharp trailing edge closes the outline, and is its only corner', () => {
    expect([expected.closed, expected.corners, expected.points.length]).toEqual([true, [0], 30])
  })

  test.each([
    ['Lednicer', 'a.dat', lednicer],
    ['Lednicer with no blank lines', 'a.txt', lednicer.filter(Boolean)],
    ['Lednicer with wrong counts', 'a.dat', lednicer.with(1, '7. 6.')],
    ['Lednicer with no counts', 'a.dat', lednicer.toSpliced(1, 1)],
    ['Selig with domain bounds', 'a.dat', ['NACA 2412', '-2.0 3.0 -2.5 3.5', ...selig]],
    ['Selig with a gap at the nose', 'a.dat', ['Test', ...selig.toSpliced(6, 0, '')]],
    ['Selig as CSV', 'a.csv', selig.map((row) => row.replace(' ', ','))],
  ])('%s', (_, name, lines) =>
    expect(read(name, lines.join('\n')).objects.map(({ shape }) => shape)).toEqual([expected]),
  )

  test('a file that was cut short is noticed', () => {
    expect(() => read('a.dat', lednicer.slice(0, -2).join('\n'))).toThrow(
      /line 2: the Lednicer counts promise 6 \+ 6 points, and 10 follow/,
    )
    expect(read('a.dat', ['Test', ...selig.slice(0, -2)].join('\n')).warnings).toEqual([
      expect.stringMatching(/cut short/),
    ])
  })

  test('an ellipse in a .dat file gets no corner', () => {
    const ellipse = Array.from({ length: 41 }, (_, index) => (index * Math.PI) / 20).map(
      (t) => `${0.5 + Math.cos(t) / 2} ${Math.sin(t) / 8}`,
    )
    expect(read('a.dat', ellipse.join('\n')).objects[0].shape).toMatchObject({ closed: true })
    expect(read('a.dat', ellipse.join('\n')).objects[0].shape.corners).toBeUndefined()
  })
})
