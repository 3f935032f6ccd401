import { splineOf, isWholeTurn } from '../brep/edge-curves.ts'
import type { Affine } from '../geometry/affine.ts'
import { endsMeet } from '../geometry/bspline.ts'
import { reversedSpline } from '../geometry/reverse.ts'
import type { BSpline } from '../geometry/shapes.ts'
import type { Solid } from '../geometry/solid.ts'
import { transformShape } from '../geometry/transform.ts'
import { Refusal } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import { partsOf, withKernel, type Kernel, type KernelShape } from './kernel.ts'
import { readEdge } from './read-brep.ts'
import { bodiesOf, fromKernel } from './transfer.ts'

export interface StepShape {
  /** Where the assembly puts it. */
  shape: Solid | BSpline
  /** Those of the instances asked about that it comes from, the smallest first. */
  owners: number[]
}

export interface StepContents {
  shapes: StepShape[]
  /** Counting a part once, however often it is placed. */
  faces: number
  lostFaces: number
  points: number
}

export interface StepRequest {
  bytes: Uint8Array
  /** Instances to trace to their shapes, by their place in the file, from 1. */
  owners: number[]
  /** The millimetres in a unit of the result. */
  unit: number
  mostShapes: number
}

const PATH = '/model.step'
const SECONDS_A_MEGABYTE = 30

export function curveFromKernel(oc: Kernel, edge: KernelShape): BSpline | undefined {
  const { curve, reversed } = readEdge(oc.BRepToolsWrapper.Write(edge))
  if (!curve) return undefined
  const spline = splineOf(curve)
  const whole = { ...spline, closed: curve.type === 'conic' ? isWholeTurn(curve.range) : endsMeet(spline) }
  return reversed ? reversedSpline(whole) : whole
}

function placeOf(shape: KernelShape): Affine | undefined {
  if (shape.Location().IsIdentity()) return undefined
  const map = shape.Location().Transformation()
  return Array.from({ length: 12 }, (_, at) => map.Value(1 + (at >> 2), 1 + (at & 3)))
}

/** The bodies and the loose curves of a STEP file. A part that is placed many times is converted and checked once. */
export function readStepShapes({ bytes, owners, unit, mostShapes }: StepRequest, task: Task): StepContents {
  const remedy = 'The file is damaged, or too large for its memory. Export it again, or in parts.'
  return withKernel({ aim: 'read it', remedy, seconds: (SECONDS_A_MEGABYTE * bytes.length) / 1e6 }, (oc) => {
    const reader = new oc.STEPControl_Reader()
    oc.Interface_Static.SetIVal('read.step.tessellated', 0)
    oc.FS.writeFile(PATH, bytes)
    try {
      if (reader.ReadFile(PATH) !== oc.IFSelect_ReturnStatus.IFSelect_RetDone)
        throw new Refusal('its data is not valid STEP. Export it again.')
    } finally {
      oc.FS.unlink(PATH)
    }
    task.progress(0.15, 'Building faces')
    reader.SetSystemLengthUnit(unit)
    const contents: StepContents = { shapes: [], faces: 0, lostFaces: 0, points: 0 }
    if (reader.TransferRoots() === 0) return contents
    const whole = reader.OneShape()
    const membersOf = (shape: KernelShape): KernelShape[] => [
      ...bodiesOf(oc, shape),
      ...partsOf(oc, shape, 'EDGE', 'FACE'),
    ]
    const members = membersOf(whole)
    if (members.length > mostShapes)
      throw new Refusal(`it has over ${mostShapes} bodies and curves. Export it in parts.`)
    contents.points = partsOf(oc, whole, 'VERTEX', 'EDGE').length

    const nowhere = new oc.TopLoc_Location()
    const byHash = new Map<number, KernelShape[]>()
    const keyOf = (member: KernelShape): string => {
      const hash = oc.ReplicadShapeHasher.HashCode(member.Located(nowhere), 2 ** 31 - 1)
      const alike = byHash.get(hash) ?? []
      const index = alike.findIndex((other) => other.IsPartner(member))
      byHash.set(hash, alike)
      return `${hash} ${index < 0 ? alike.push(member) - 1 : index}`
    }
    const keys = members.map(keyOf)
    const claims: { owner: number; keys: string[] }[] = []
    for (const owner of owners) {
      reader.ClearShapes()
      if (!reader.TransferOne(owner) || reader.NbShapes() === 0) continue
      claims.push({ owner, keys: membersOf(reader.Shape(1)).map(keyOf) })
    }
    const ownersOf = new Map(keys.map((key) => [key, new Set<number>()]))
    for (const claim of claims.sort((a, b) => a.keys.length - b.keys.length))
      for (const key of claim.keys) ownersOf.get(key)?.add(claim.owner)

    const converted = new Map<string, Solid | BSpline | undefined>()
    const convert = (member: KernelShape): Solid | BSpline | undefined => {
      if (member.ShapeType() === oc.TopAbs_ShapeEnum.TopAbs_EDGE) return curveFromKernel(oc, member)
      const { solid, lostFaces } = fromKernel(oc, member)
      contents.faces += solid?.faces.length ?? 0
      contents.lostFaces += lostFaces
      return solid
    }
    members.forEach((member, index) => {
      task.progress(0.7 + (0.3 * index) / members.length, 'Checking')
      const key = `${keys[index]} ${member.Orientation()}`
      if (!converted.has(key)) converted.set(key, convert(member.Located(nowhere)))
      const [shape, place] = [converted.get(key), placeOf(member)]
      if (shape)
        contents.shapes.push({
          shape: place ? transformShape(shape, place) : shape,
          owners: [...(ownersOf.get(keys[index]) ?? [])],
        })
    })
    return contents
  })
}
