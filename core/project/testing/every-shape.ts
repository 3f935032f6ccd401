import { looseFace, rectangleSides } from '../../brep/loose-faces.ts'
import { identity } from '../../geometry/affine.ts'
import type { BSpline, FormulaCurve, Shape } from '../../geometry/shapes.ts'
import type { SavedProject } from '../project.ts'

const numbers = (...values: number[]) => Float64Array.from(values)

const wall = { type: 'cone' as const, frame: [...identity], radius: 1, angle: 0 }

const arc: BSpline = {
  type: 'bspline',
  closed: false,
  degree: 2,
  knots: numbers(0, 0, 0, 1, 1, 1),
  controlPoints: numbers(1, 0, 0, 1, 1, 0, 0, 1, 0),
  weights: numbers(1, Math.SQRT1_2, 1),
}

const parabola: FormulaCurve = { type: 'formula-curve', formula: 't, t^2', range: [-1, 1], placement: [...identity] }

/** One small shape of each type. A new type fails the type check here until it has one. */
export const everyShape: { [Type in Shape['type']]: Shape & { type: Type } } = {
  samples: {
    type: 'samples',
    closed: false,
    points: numbers(-0, 5e-324, 0, 1 / 3, 1, 0, 2, 0, 0),
    tangents: numbers(0, 1, 0, 0, 0, 0, 0, -1, 0),
    corners: [1],
  },
  'bezier-path': { type: 'bezier-path', closed: false, segments: numbers(0, 0, 0, 1, 1, 0, 2, 1, 0, 3, 0, 0) },
  bspline: arc,
  'spectral-curve': {
    type: 'spectral-curve',
    closed: false,
    degree: 2,
    nodes: numbers(-1, 1, 0, 0, 0, 0, 1, 1, 0),
    parameters: numbers(-1, 0, 1),
  },
  'formula-curve': parabola,
  'spectral-surface': {
    type: 'spectral-surface',
    degree: 1,
    nodes: numbers(0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1),
    grid: [1, 1],
    parameters: numbers(0, 0, 0, 1, 1, 0, 1, 1),
  },
  'bspline-surface': {
    type: 'bspline-surface',
    degrees: [1, 2],
    knots: [numbers(0, 0, 1, 1), arc.knots],
    controlPoints: numbers(...arc.controlPoints, 1, 0, 2, 1, 1, 2, 0, 1, 2),
    weights: numbers(1, Math.SQRT1_2, 1, 1, Math.SQRT1_2, 1),
  },
  'formula-surface': {
    type: 'formula-surface',
    formula: 'u, v, u*v',
    range: [
      [0, 1],
      [0, 1],
    ],
  },
  'built-surface': { type: 'built-surface', construction: { kind: 'extrude', direction: [0, 0, 2] }, curves: [arc] },
  mesh: { type: 'mesh', positions: numbers(0, 0, 0, 1, 0, 0, 0, 1, 0), triangles: Uint32Array.of(0, 1, 2) },
  'curved-mesh': {
    type: 'curved-mesh',
    degree: 2,
    positions: numbers(0, 0, 0, 0, 1, 0, 0, 2, 0, 1, 0, 0.25, 1, 1, 0.25, 1, 2, 0.25, 2, 0, 0, 2, 1, 0, 2, 2, 0),
    nodeTags: Uint32Array.of(1, 5, 2, 6, 7, 8, 3, 9, 4),
    nodeEntities: new Uint32Array(9),
    entities: [{ dimension: 2, tag: 1, groups: [3], boundary: [] }],
    blocks: [{ entity: 0, tags: Uint32Array.of(12), nodes: Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 8) }],
    names: [{ dimension: 2, tag: 3, name: 'roof' }],
    version: '4.1',
  },
  cloud: { type: 'cloud', points: numbers(0, 0, 0, 1, 2, 3), normals: numbers(0, 0, 1, 0, 1, 0) },
  solid: looseFace(wall, [
    rectangleSides(wall, [
      [0, 2],
      [0, 1],
    ]),
  ]),
}

/** Imported objects of every type, a fit that has no result yet, and a view. */
export function projectOfEveryShape(): SavedProject {
  const objects = Object.values(everyShape).map((shape) => ({ name: `A ${shape.type} ✓`, shape }))
  return {
    project: {
      units: 'in',
      features: [
        { id: 'a', name: 'Import', operation: 'data', parameters: {}, inputs: [], data: objects, visible: false },
        {
          id: 'b',
          name: 'Fit',
          operation: 'fit',
          parameters: { degree: 3, tolerance: 1e-5 },
          inputs: [{ feature: 'a', objects: ['3'] }],
          visible: true,
          color: '#ff8800',
        },
      ],
    },
    results: { a: { objects: structuredClone(objects), warnings: ['A note.'] } },
    view: { camera: { position: [1, 2, 3], target: [0, 0, 0], orthographic: true }, display: { grid: false } },
  }
}
