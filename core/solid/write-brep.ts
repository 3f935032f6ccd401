/** From plain data to the kernel's text. */
import { isSegment, rangeOf } from '../brep/edge-curves.ts'
import { isCircle, standardForm } from '../brep/standard-form.ts'
import { facesByShell } from '../brep/topology.ts'
import { countsOf } from '../geometry/control-net.ts'
import type { BSpline } from '../geometry/shapes.ts'
import { axesOf, mappedEdgeCurve, originOf, type EdgeCurve, type FaceSurface, type Solid } from '../geometry/solid.ts'
import { addScaled, cross, norm, normalize, subtract, vectorAt } from '../geometry/vector.ts'

/** The kernel takes points this near for one. */
export const PRECISION = 1e-7

const line = (...parts: (number | string | number[])[]): string => parts.flat().join(' ')

function distinct(knots: Float64Array): number[][] {
  const repeats = new Map<number, number>()
  for (const knot of knots) repeats.set(knot, (repeats.get(knot) ?? 0) + 1)
  return [...repeats]
}

function pointsText({ controlPoints, weights }: Pick<BSpline, 'controlPoints' | 'weights'>, dimension: number): string {
  return Array.from({ length: controlPoints.length / 3 }, (_, at) =>
    line(vectorAt(controlPoints, at).slice(0, dimension), weights?.[at] ?? ''),
  ).join('\n')
}

function curveText(curve: EdgeCurve, dimension = 3): string {
  if (curve.type === 'conic') {
    const [x, y] = [normalize(curve.x), normalize(curve.y)]
    const radii = isCircle(curve) ? [norm(curve.x)] : [norm(curve.x), norm(curve.y)]
    return line(radii.length + 1, curve.centre, cross(x, y), x, y, radii)
  }
  if (isSegment(curve)) {
    const [[from, to], start] = [rangeOf(curve), vectorAt(curve.controlPoints, 0)]
    const chord = subtract(vectorAt(curve.controlPoints, 1), start)
    const unit = normalize(chord)
    const isLine = Math.abs(norm(chord) - (to - from)) <= 1e-11 * (to - from)
    if (isLine) return line(1, addScaled(start, unit, -from).slice(0, dimension), unit.slice(0, dimension))
  }
  const { degree, controlPoints, weights } = curve as BSpline
  const knots = distinct(curve.knots)
  return line(
    7,
    +!!weights,
    0,
    degree,
    controlPoints.length / 3,
    knots.length,
    pointsText(curve, dimension),
    knots.flat(),
  )
}

function surfaceText(surface: FaceSurface): string {
  if (surface.type === 'extrusion') return line(6, surface.direction, curveText(surface.profile))
  if (surface.type === 'offset') return line(11, surface.distance, surfaceText(surface.basis))
  if (surface.type === 'bspline-surface') {
    const [u, v] = surface.knots.map(distinct)
    const rational = +!!surface.weights
    return line(
      9,
      rational,
      rational,
      0,
      0,
      surface.degrees,
      countsOf(surface),
      u.length,
      v.length,
      pointsText(surface, 3),
      u.flat(),
      v.flat(),
    )
  }
  const [x, y, z] = axesOf(surface.frame)
  const axes = [...originOf(surface.frame), ...z, ...x, ...y]
  if (surface.type === 'plane') return line(1, axes)
  if (surface.type === 'cone')
    return surface.angle === 0 ? line(2, axes, surface.radius) : line(3, axes, surface.radius, surface.angle)
  if (surface.type === 'torus')
    return surface.major === 0 ? line(4, axes, surface.minor) : line(5, axes, surface.major, surface.minor)
  return line(7, axes.slice(0, 6), curveText(mappedEdgeCurve(surface.profile, surface.frame)))
}

/** A closed solid as a solid, and an open one as its shell, or a compound of its shells. */
export function brepText(given: Solid): string {
  const solid = standardForm(given)
  const [trims, curves]: string[][] = [[], []]
  const onFaces = solid.edges.map((): string[] => [])
  solid.faces.forEach(({ loops }, face) => {
    const uses = new Map<number, BSpline[]>()
    for (const { edge, trim, reversed } of loops.flat()) {
      if (trim) uses.set(edge, reversed ? [...(uses.get(edge) ?? []), trim] : [trim, ...(uses.get(edge) ?? [])])
    }
    for (const [edge, own] of uses) {
      const numbers = own.slice(0, 2).map((trim) => trims.push(curveText(trim, 2)))
      onFaces[edge].push(
        line(numbers.length + 1, numbers, numbers.length > 1 ? 'C0' : '', face + 1, 0, rangeOf(own[0])),
      )
    }
  })

  // Parts are numbered down from the first, so a use is written once their count is known.
  const parts: { text: string; uses: [reversed: boolean, part: number][] }[] = []
  const add = (text: string, uses: [boolean, number][]): number => parts.push({ text, uses }) - 1
  const loose = (tolerance: number): number => Math.max(PRECISION, tolerance)
  solid.tolerances.forEach((tolerance, at) =>
    add(`Ve\n${loose(tolerance)}\n${line(vectorAt(solid.vertices, at))}\n0 0\n\n0101101`, []),
  )
  const edges = solid.edges.map(({ curve, vertices, tolerance }, edge) => {
    const inSpace = curve ? [line(1, curves.push(curveText(curve)), 0, rangeOf(curve))] : []
    const text = ['Ed', line(loose(tolerance), 1, 1, +!curve), ...inSpace, ...onFaces[edge], '0\n\n0101000'].join('\n')
    return add(text, [
      [false, vertices[0]],
      [true, vertices[1]],
    ])
  })
  const faces = solid.faces.map(({ loops }, face) => {
    const wires = loops.map((loop) =>
      add(
        'Wi\n\n0101100',
        loop.map(({ edge, reversed }) => [reversed, edges[edge]]),
      ),
    )
    return add(
      `Fa\n0 ${PRECISION} ${face + 1} 0\n\n0101000`,
      wires.map((wire) => [false, wire]),
    )
  })
  const shells = facesByShell(solid).map((members) =>
    add(
      `Sh\n\n0101${+solid.closed}00`,
      members.map((face) => [solid.faces[face].reversed, faces[face]]),
    ),
  )
  if (solid.closed || shells.length > 1)
    add(
      `${solid.closed ? 'So' : 'Co'}\n\n1100000`,
      shells.map((shell) => [false, shell]),
    )

  const section = (title: string, records: string[]): string => [`${title} ${records.length}`, ...records].join('\n')
  const shapes = parts.map(
    ({ text, uses }) =>
      `${text}\n${line(...uses.map(([reversed, part]) => `${reversed ? '-' : '+'}${parts.length - part} 0`), '*')}`,
  )
  return [
    '\nCASCADE Topology V3, (c) Open Cascade\nLocations 0',
    section('Curve2ds', trims),
    section('Curves', curves),
    'Polygon3D 0\nPolygonOnTriangulations 0',
    section(
      'Surfaces',
      solid.faces.map(({ surface }) => surfaceText(surface)),
    ),
    'Triangulations 0\n',
    section('TShapes', shapes),
    '\n+1 0\n',
  ].join('\n')
}
