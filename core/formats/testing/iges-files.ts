/** An entity as its parameters, and after a bar any of: form, status, matrix, level, colour. #n points to the nth. */
export function igesOf(entities: string[], units = '1.,2,2HMM'): string {
  const row = (...cells: (string | number)[]) => cells.map((cell) => String(cell).padStart(8)).join('')
  const [directory, data]: string[][] = [[], []]
  entities.forEach((entity, index) => {
    const [text, fields = ''] = entity.replace(/#(\d+)/g, (_, place) => String(2 * place - 1)).split('|')
    const [form = 0, status = 0, matrix = 0, level = 0, colour = 0] = fields.split(' ').filter(Boolean)
    const lines = `${text};`.match(/.{1,63}[,;]/g) as string[]
    const type = text.split(',')[0]
    directory.push(
      row(type, data.length + 1, 0, 0, level, 0, matrix, 0, status),
      row(type, 0, colour, lines.length, form),
    )
    data.push(...lines.map((line) => line.padEnd(64) + row(2 * index + 1)))
  })
  const sections = { S: [''], G: [`,,,,,,,,,,,,${units},1,1.,,1.D-7;`], D: directory, P: data, T: [''] }
  return Object.entries(sections)
    .flatMap(([letter, lines]) => lines.map((line, at) => `${line.padEnd(72)}${letter}${String(at + 1).padStart(7)}\n`))
    .join('')
}

const { PI, SQRT2, asinh, sqrt } = Math

/** Curves, each with its length and a point of it. */
export const igesCurves: Record<string, [string, number, number[]]> = {
  'an arc': ['100,5.,1.,1.,1.,3.,3.,1.', 3 * PI, [-1, 1, 5]],
  'a circle': ['100,0.,0.,0.,2.,0.,2.,0.', 4 * PI, [0, -2, 0]],
  'half an ellipse': ['104,1.,0.,4.,0.,0.,-4.,0.,2.,0.,-2.,0.|1', 4.844224110274, [0, 1, 0]],
  'a turned ellipse': [
    `104,2.5,-3.,2.5,0.,0.,-4.,0.,${SQRT2},${SQRT2},${SQRT2},${SQRT2}|1`,
    9.688448220548,
    [-SQRT2, -SQRT2, 0],
  ],
  'a parabola': ['104,1.,0.,0.,0.,-1.,0.,0.,-1.,1.,1.,1.|3', sqrt(5) + asinh(2) / 2, [0.5, 0.25, 0]],
  'a hyperbola': ['104,0.,1.,0.,0.,0.,-1.,0.,1.,1.,2.,.5|2', 1.132090393306, [1.25, 0.8, 0]],
  'a path': ['106,2,3,0.,0.,0.,3.,4.,0.,3.,4.,2.|12', 7, [3, 4, 1]],
  'a closed area': ['106,1,3,7.,0.,0.,3.,0.,3.,4.|63', 12, [1.5, 2, 7]],
  'a line': ['110,1.,2.,3.,4.D0,6.,3.', 5, [4, 6, 3]],
  'a parametric spline': [
    '112,3,1,2,1,2.,4.,-1.,1.,0.,0.,1.,-2.,1.,0.,0.,0.,0.,0.',
    sqrt(5) + asinh(2) / 2,
    [0.5, 0.25, 0],
  ],
  'part of a B-spline': ['126,2,1,0,0,1,0,0.,0.,1.,2.,2.,1.,1.,1.,0.,0.,0.,4.,0.,0.,4.,2.,0.,.5,1.5', 3, [4, 1, 0]],
}

const PART = '|0 10000'
const bicubic = [
  [0, 1],
  [0, 0, 0, 0, 1],
  [0, 0.75],
].flatMap((powers) => Array.from({ length: 16 }, (_, at) => powers[at] ?? 0))

/** A cylinder of area 12π, a half cylinder of 10π, a frustum of 15π, a trapezoid of 9, and a patch of 7.5. */
export const IGES_SURFACES = [
  `110,0.,0.,0.,0.,0.,1.${PART}`,
  `110,2.,0.,0.,2.,0.,3.${PART}`,
  `120,#1,#2,0.,${2 * PI}`,
  `100,0.,0.,0.,2.,0.,-2.,0.${PART}`,
  '122,#4,2.,0.,5.',
  `100,0.,0.,0.,3.,0.,3.,0.${PART}`,
  `100,${sqrt(8)},0.,0.,2.,0.,2.,0.${PART}`,
  '118,#6,#7,0,0|1',
  `106,2,3,0.,0.,0.,1.,0.,0.,4.,0.,0.|12 10000`,
  `110,2.,3.,0.,0.,3.,0.${PART}`,
  '118,#9,#10,1,0',
  `114,3,1,1,1,0.,2.,0.,3.,${bicubic.join(',')}`,
]

/** A plate of 4 by 3 with a hole of radius 1 in space, and elsewhere a triangle of area 3 in a B-spline's parameters. */
export const IGES_TRIMMED = [
  `108,0.,0.,1.,2.,0,0.,0.,0.,0.${PART}`,
  `106,1,5,2.,0.,0.,4.,0.,4.,3.,0.,3.,0.,0.|11 10000`,
  `100,2.,2.,1.5,3.,1.5,3.,1.5${PART}`,
  `142,0,#1,0,#2,2${PART}`,
  `142,0,#1,0,#3,2${PART}`,
  '144,#1,1,1,#4,#5',
  `128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,9.,0.,0.,11.,0.,0.,9.,3.,0.,11.,3.,0.,0.,1.,0.,1.${PART}`,
  `106,1,3,0.,0.,0.,1.,0.,1.,1.|63 10500`,
  `142,0,#7,#8,0,1${PART}`,
  '144,#7,1,0,#9',
]
