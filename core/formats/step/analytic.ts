import type { AnalyticForm, Axes, Circle } from '../../geometry/analytic-form.ts'
import { distance, normalize, subtract, type Vector } from '../../geometry/vector.ts'
import { real, type ExchangeFile, type Reference } from './exchange-file.ts'

const addDirection = (file: ExchangeFile, unit: Vector): Reference =>
  file.add('DIRECTION', "''", `(${unit.map(real).join(',')})`)

function addAxes(file: ExchangeFile, { origin, axis, x }: Axes): Reference {
  return file.add('AXIS2_PLACEMENT_3D', "''", file.point(origin), addDirection(file, axis), addDirection(file, x))
}

export function addLine(file: ExchangeFile, from: Vector, to: Vector): Reference {
  const step = file.add('VECTOR', "''", addDirection(file, normalize(subtract(to, from))), real(distance(from, to)))
  return file.add('LINE', "''", file.point(from), step)
}

export const addCircle = (file: ExchangeFile, circle: Circle): Reference =>
  file.add('CIRCLE', "''", addAxes(file, circle), real(circle.radius))

export function addForm(file: ExchangeFile, form: AnalyticForm): Reference {
  const add = (type: string, ...sizes: number[]): Reference =>
    file.add(type, "''", addAxes(file, form), ...sizes.map(real))
  switch (form.type) {
    case 'plane':
      return add('PLANE')
    case 'cylinder':
      return add('CYLINDRICAL_SURFACE', form.radius)
    case 'cone':
      return add('CONICAL_SURFACE', form.radius, form.angle)
    case 'sphere':
      return add('SPHERICAL_SURFACE', form.radius)
    case 'torus':
      return add('TOROIDAL_SURFACE', form.major, form.minor)
  }
}
