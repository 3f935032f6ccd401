import type { Values } from '../core/operations/parameters.ts'
import type { Step } from './steps.ts'
import { elbowMesh } from './elbow-mesh.ts'
import { sampleScan } from './sample-scan.ts'

export interface Example {
  file: string
  title: string
  help: string
  steps: Step[]
}

const fitted = (title: string, help: string, source: Step, fit: Values): Example => ({
  file: `${title.toLowerCase().replace(/\W+/g, '-')}.osculant`,
  title,
  help,
  steps: [source, ['fit', 'Fit', fit]],
})
const curve = (formula: string, range = '-1:1'): Step => ['formula-curve', 'Source', { formula, range }]
const graph = (height: string, range = '-1:1,-1:1'): Step => [
  'formula-surface',
  'Source',
  { formula: `u, v, ${height}`, range },
]
const shock = (title: string, help: string, values: Values): Example => ({
  ...fitted(title, help, ['shock', title, values], {}),
  steps: [['shock', title, values]],
})

const paperCurves: [string, string, number][] = [
  ['A helix', '1.5*pi*t, sin(1.5*pi*t), cos(1.5*pi*t)', 12],
  ['Roots that hide a polynomial of degree 6', 't+1, sqrt((t+3)^(1/3)-1), (t+3)^(2/3)-1', 6],
  ['A swell', '-2.5+1.75*(t+1), 0.5*sin(1.5*pi*t)+1.125*(t+1)^2-2.25*(t+1), 0.5*cos(pi*t)', 10],
  ['A wave', 't+1, sin(pi*(t+1)), sin(2*pi*t)', 12],
  ['Two kinks', 't, abs(t-0.5), abs(t+0.5)', 20],
  ["Runge's function", 't, 1/(1+16*t^2), 1/(1+16*(t+1)^2)', 20],
]
const paperSurfaces: [string, Step][] = [
  ['A separable surface', graph('sqrt(u+2)+0.5*atan(v)')],
  ['A ripple', graph('1.5+0.3*(1.5-v)*sin(pi*u/3)+0.3*v*cos(4*pi*u/3)', '0:1.5,0:1.5')],
  ['A singular point', graph('(u^2+v^2)^1.5')],
  ['A twist', graph('atan(2*u)*sin(2*u+(v+1)^2)/(1+u^2+v^2)')],
]

/** The first group is on the start screen. */
export const exampleGroups: { title: string; examples: Example[] }[] = [
  {
    title: 'Jobs',
    examples: [
      {
        file: 'wing.osculant',
        title: 'Wing',
        help: 'A solid lofted through three airfoils.',
        steps: [
          ['naca', 'Root', { code: '4415', chord: 100, plane: 'xz' }],
          ['naca', 'Middle', { code: '3412', chord: 78, plane: 'xz', origin: [12, 110, 3] }],
          ['naca', 'Tip', { code: '2410', chord: 42, plane: 'xz', origin: [48, 200, 16] }],
          ['loft', 'Wing', { cap: true }, [0, 1, 2]],
        ],
      },
      fitted('Scan to CAD', 'A mesh of a toy duck as a smooth solid.', ['data', 'Duck', { shape: sampleScan() }], {
        tolerance: 0.5,
      }),
      {
        file: 'curved-mesh.osculant',
        title: 'Curved mesh',
        help: 'Straight hexahedra in a bend, raised to degree 4 on its wall.',
        steps: [
          ['circle', 'Bore', { origin: [30, 0, 0], radius: 10, plane: 'xz' }],
          ['revolve', 'Part', { axis: [0, 0, 1], angle: 90, cap: true }],
          ['data', 'Straight mesh', { shape: elbowMesh() }],
          ['curve-mesh', 'Curved mesh', { degree: 4 }, [2, 1]],
        ],
      },
      fitted('Airfoil', 'A NACA 2412 section from its formula.', ['naca', 'NACA 2412', { code: '2412' }], {
        tolerance: 0.005,
      }),
    ],
  },
  {
    title: 'Fits',
    examples: [
      fitted('Helix', 'A helix as a light quintic spline.', ['helix', 'Helix', { pitch: 8, turns: 3 }], {
        degree: 5,
        tolerance: 1e-3,
      }),
      fitted(
        'Knot',
        'A trefoil as one element of degree 16.',
        curve('sin(t)+2*sin(2*t), cos(t)-2*cos(2*t), -sin(3*t)', '0:2*pi'),
        {
          method: 'l2',
          degree: 16,
        },
      ),
      fitted('Surface', 'A torus as 4 by 3 patches of degree 6.', ['torus', 'Torus', { major: 20, minor: 10 }], {
        degree: 6,
        patches: '4x3',
      }),
    ],
  },
  {
    title: 'High-order interpolation: the cases of the paper',
    examples: [
      ...paperCurves.map(([help, formula, degree], index) =>
        fitted(`Curve case ${index + 1}`, `${help}, at degree ${degree}.`, curve(formula), {
          method: 'l2',
          degree,
          segments: 1,
        }),
      ),
      ...paperSurfaces.map(([help, source], index) =>
        fitted(`Surface case ${index + 1}`, `${help}, at degree 8.`, source, { degree: 8, patches: '1x1' }),
      ),
    ],
  },
  {
    title: 'Area-preserving cubics and shocks',
    examples: [
      fitted('Circle', 'Four cubics with the area of the circle (Table 1).', curve('cos(t), sin(t)', '0:2*pi'), {
        method: 'area',
        segments: 4,
      }),
      fitted('Flat point', 'A curve whose curvature vanishes.', curve('t, sin(t)+3*t^4-4*t^3+t', '0:1'), {
        method: 'area',
        segments: 4,
      }),
      fitted('Two cubics', 'The curve of Table 2.', curve('(t^3-t+1)*sin(t), t*cos(t)', '0:1'), {
        method: 'area-optimal',
        breaks: [0.3678],
      }),
      fitted('One cubic', 'The best cubic of the family.', curve('t, 4*t*(t-0.5)*(t-1)*exp(t)', '0:1'), {
        method: 'area-optimal',
        segments: 1,
      }),
      fitted('Fifth order', 'Curvature of one sign. See the order in Compare.', curve('t, (t+1)*exp(t)-1', '0:1'), {
        method: 'area',
        segments: 4,
      }),
      fitted('Fourth order', 'An inflection costs one order.', curve('t, t^2*(1-t)*exp(t)', '0:1'), {
        method: 'area',
        segments: 4,
      }),
      fitted(
        'Flower',
        'The fewest cubics for a tolerance.',
        curve('(1+0.3*cos(5*t))*cos(t), (1+0.3*cos(5*t))*sin(t)', '0:2*pi'),
        {
          method: 'area-optimal',
          tolerance: 1e-4,
        },
      ),
      shock('Burgers shock', 'A bump that breaks. Move the time slider.', {
        flux: 'u^2/2',
        initial: 'exp(-x^2)',
        range: '-3:5',
        time: 4,
      }),
      shock('Merging shocks', 'Two shocks that become one.', {
        flux: 'u^2/2',
        initial: '2*exp(-(x+3)^2)+exp(-x^2)',
        range: '-8:6',
        time: 2,
      }),
    ],
  },
  {
    title: 'Modelling',
    examples: [
      {
        file: 'spring.osculant',
        title: 'Spring',
        help: 'A circle swept along a helix.',
        steps: [
          ['circle', 'Wire', { radius: 1.5 }],
          ['helix', 'Helix', { pitch: 7, turns: 4 }],
          ['sweep', 'Spring', {}, [0, 1]],
        ],
      },
    ],
  },
]
