/** Solids on their way into the kernel and out of it. */
import { inverseOf } from '../brep/face-surfaces.ts'
import { solidBounds, solidSize } from '../brep/size.ts'
import { facesByShell, gathered, shellOf } from '../brep/topology.ts'
import { identity, type Affine } from '../geometry/affine.ts'
import { centreOf, diagonalOf, type Bounds } from '../geometry/bounds.ts'
import { insideOut, mappedSolid, type Solid } from '../geometry/solid.ts'
import { norm, scale } from '../geometry/vector.ts'
import { isValid, partsOf, withKernel, type Kernel, type KernelShape } from './kernel.ts'
import { readSolid } from './read-brep.ts'
import { brepText } from './write-brep.ts'

/** Where the kernel works on a model. Its tolerances are absolute, and suit parts of about 10 to 10,000 units near the origin. */
export interface Workspace {
  /** Lengths in the kernel for one of the model's. A power of two, so that nothing is rounded. */
  factor: number
  into: Readonly<Affine>
  back: Readonly<Affine>
}

export function workspaceFor(bounds: Bounds): Workspace {
  const [size, centre] = [diagonalOf(bounds) || 1, centreOf(bounds)]
  const factor = size >= 10 && size <= 1e4 ? 1 : 2 ** Math.round(Math.log2(100 / size))
  const [x, y, z] = norm(centre) > 100 * size ? scale(centre, -factor) : [0, 0, 0]
  if (factor === 1 && !x && !y && !z) return { factor, into: identity, back: identity }
  const into = [factor, 0, 0, x, 0, factor, 0, y, 0, 0, factor, z]
  return { factor, into, back: inverseOf(into) }
}

export const moved = (solid: Solid, map: Readonly<Affine>): Solid =>
  map === identity ? solid : mappedSolid(solid, map)

export const toKernel = (oc: Kernel, solid: Solid, { into }: Workspace): KernelShape =>
  oc.BRepToolsWrapper.Read(brepText(moved(solid, into)))

/** The solids of a shape, then the shells that are in no solid, then the faces that are in no shell. */
export const bodiesOf = (oc: Kernel, shape: KernelShape): KernelShape[] => [
  ...partsOf(oc, shape, 'SOLID'),
  ...partsOf(oc, shape, 'SHELL', 'SOLID'),
  ...partsOf(oc, shape, 'FACE', 'SHELL'),
]

/** Puts the outer shell first, and makes a closed solid face outward. */
export function faceOutward(solid: Solid): Solid {
  if (!solid.closed) return solid
  if (solid.shells.length === 1) return solidSize(solid).volume < 0 ? insideOut(solid) : solid
  const shells = facesByShell(solid).map((faces) => ({ ...shellOf(solid, faces), closed: true }))
  const volumes = new Map(shells.map((shell) => [shell, solidSize(shell).volume]))
  const volumeOf = (shell: Solid): number => volumes.get(shell) ?? 0
  const whole = gathered(shells.sort((a, b) => Math.abs(volumeOf(b)) - Math.abs(volumeOf(a))))
  return volumeOf(shells[0]) < 0 ? insideOut(whole) : whole
}

/** One body as plain data, with the kernel's verdict on it. */
export function fromKernel(
  oc: Kernel,
  body: KernelShape,
  valid = isValid(oc, body),
): { solid?: Solid; lostFaces: number } {
  const { solid, lostFaces } = readSolid(oc.BRepToolsWrapper.Write(body), valid)
  // The check of a solid covers which way it faces, and that of a closed shell does not.
  const isSettled = valid && solid?.shells.length === 1 && body.ShapeType() === oc.TopAbs_ShapeEnum.TopAbs_SOLID
  return { solid: solid && !isSettled ? faceOutward(solid) : solid, lostFaces }
}

/** The solid with the kernel's verdict on it as it now stands. */
export function checked(solid: Solid): Solid {
  const attempt = {
    aim: 'check the solid',
    remedy: 'Make it again from simpler curves.',
    seconds: solid.faces.length / 5,
  }
  const space = workspaceFor(solidBounds(solid))
  return { ...solid, valid: withKernel(attempt, (oc) => isValid(oc, toKernel(oc, solid, space))) }
}
