import type * as ON from 'rhino3dm'
import { identity } from '../../geometry/affine.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Shape } from '../../geometry/shapes.ts'
import { scaling } from '../../geometry/transform.ts'
import { unitNames, type Units } from '../../geometry/units.ts'
import { needKernel } from '../../solid/kernel.ts'
import { NotLoaded } from '../../task/on-demand.ts'
import { Refusal } from '../../task/refusal.ts'
import type { Task } from '../../task/task.ts'
import { placedObjects, type Instance, type Part } from '../assembly.ts'
import { sewnBodies } from '../faces/bodies.ts'
import { boundedFace } from '../faces/bounded-face.ts'
import type { InputFile, ReadOptions, ReadResult } from '../format.ts'
import { checkLimit, limits } from '../limits.ts'
import { counted, partName, quoted, SkipCounts } from '../messages.ts'
import { geometryOf, listed, type LooseBrep } from './geometry.ts'
import { withRhino, type Hold, type Rhino } from './library.ts'
import { otherSystems, unitSystems } from './units.ts'

type Labels = Pick<GeometryObject, 'name' | 'layer' | 'color'>

interface Model {
  root: Part
  /** The B-reps that are yet to be rebuilt, and the parts that they go in. */
  breps: { brep: LooseBrep; labels: Labels; part: Part }[]
  tolerance: number
  units?: Units
  conversion?: [name: string, factor: number]
}

/** Black and white give none, as one of them would vanish in the viewport. */
function colourOf(colour: object): string | undefined {
  const { r, g, b } = colour as Record<string, number>
  const digits = [r, g, b].map((value) => value.toString(16).padStart(2, '0')).join('')
  return digits === '000000' || digits === 'ffffff' ? undefined : `#${digits}`
}

function unitsOf(system: ON.UnitSystem, rhino: Rhino): Pick<Model, 'units' | 'conversion'> {
  const other = Object.entries(otherSystems).find(
    ([name]) => rhino.UnitSystem[name as keyof typeof otherSystems] === system,
  )
  if (other) return { units: other[1][1], conversion: [other[0], other[1][0]] }
  return { units: unitNames.find((name) => rhino.UnitSystem[unitSystems[name]] === system) }
}

function modelOf(
  file: InputFile,
  document: ON.File3dm,
  skipped: SkipCounts,
  rhino: Rhino,
  hold: Hold,
  task: Task,
): Model {
  const settings = hold(document.settings())
  const root: Part = { objects: [], instances: [] }
  const model: Model = {
    root,
    breps: [],
    tolerance: settings.modelAbsoluteTolerance,
    ...unitsOf(settings.modelUnitSystem, rhino),
  }
  const layers = new Map(listed(document.layers(), hold).map((layer) => [layer.index, layer]))
  const [blocks, owners] = [new Map<string, Part>(), new Map<string, Part>()]
  for (const definition of listed(document.instanceDefinitions(), hold)) {
    const part = { objects: [], instances: [] }
    const members = definition.getObjectIds() as string[]
    blocks.set(definition.id, part)
    for (const id of members) owners.set(id, part)
    if (members.length === 0) skipped.add('block that is empty or linked')
  }
  checkLimit(file.name, hold(document.objects()).count, limits.objects, 'objects')
  const ordinals = new Map<string, number>()
  const counts = { hidden: 0, subdivided: 0 }
  listed(document.objects(), hold).forEach((object, index, { length }) => {
    task.progress((0.3 * index) / length, 'Reading objects')
    const [geometry, attributes] = [hold(object?.geometry()), hold(object?.attributes())]
    if (!geometry || !attributes) return skipped.add('unknown object')
    if (attributes.activeSpace === rhino.ActiveSpace.PageSpace) return skipped.add('on a layout')
    const [part, layer] = [owners.get(attributes.id) ?? root, layers.get(attributes.layerIndex)]
    const { ColorFromObject, ColorFromParent } = rhino.ObjectColorSource
    const colour = attributes.colorSource === ColorFromObject ? attributes.objectColor : layer?.color
    const color = colour && attributes.colorSource !== ColorFromParent ? colourOf(colour) : undefined
    const shared = { ...(layer && { layer: layer.fullPath || layer.name }), ...(color && { color }) }
    if (!attributes.visible || layer?.visible === false) counts.hidden++
    if (geometry instanceof rhino.InstanceReference) {
      const block = blocks.get(geometry.parentIdefId)
      const map = hold(geometry.xform)
        .toFloatArray(true)
        .map((_, at) => hold(geometry.xform)[`m${at >> 2}${at & 3}` as 'm00'])
      if (block) part.instances.push({ part: block, map: map.slice(0, 12), name: attributes.name, ...shared })
      else skipped.add('instance of a missing block')
      return
    }
    const type = geometry.constructor.name
    const shape = geometryOf(geometry, rhino, hold)
    if (!shape) return skipped.add(type)
    if (geometry instanceof rhino.SubD) counts.subdivided++
    const kind = { bspline: 'Curve', 'bspline-surface': 'Surface', brep: 'Polysurface' }[shape.type as string] ?? type
    ordinals.set(kind, (ordinals.get(kind) ?? 0) + 1)
    const labels = { name: attributes.name || `${kind} ${ordinals.get(kind)}`, ...shared }
    if (shape.type === 'brep') model.breps.push({ brep: shape, labels, part })
    else part.objects.push({ ...labels, shape })
  })
  if (model.breps.length > 0) needKernel()
  if (counts.hidden > 0) task.warn(`${file.name}: also read ${counted(counts.hidden, 'object')} hidden in Rhino.`)
  if (counts.subdivided > 0)
    task.warn(`${file.name}: read ${counted(counts.subdivided, 'SubD object')} as a finely divided mesh.`)
  return model
}

/** The B-rep as solids or shells, if every face comes out valid, and they close where the file says that they do. */
function rebuilt({ faces, isSolid }: LooseBrep, tolerance: number): Shape[] | undefined {
  if (!faces) return undefined
  try {
    const bodies = sewnBodies(
      faces.map((face) => boundedFace(face, tolerance)),
      tolerance,
    )
    const count = bodies.reduce((sum, body) => sum + body.faces.length, 0)
    return count >= faces.length && bodies.every(({ valid, closed }) => valid && (closed || !isSolid))
      ? bodies
      : undefined
  } catch (error) {
    if (error instanceof Refusal && !(error instanceof NotLoaded)) return undefined
    throw error
  }
}

/** Model space, with blocks expanded. A B-rep that cannot be rebuilt gives its edges, and its mesh if that was saved. */
export function read3dm(file: InputFile, options: ReadOptions, task: Task): ReadResult {
  const damaged = `${file.name}: it is cut short, damaged, or not a Rhino model. Copy it again, or save it again in Rhino.`
  const skipped = new SkipCounts()
  const { root, breps, tolerance, units, conversion } = withRhino(damaged, (rhino, hold) => {
    const document = hold(rhino.File3dm.fromByteArray(file.bytes))
    if (!document) throw new Refusal(damaged)
    return modelOf(file, document, skipped, rhino, hold, task)
  })
  const failed = breps.filter(({ brep, labels, part }, index) => {
    task.progress(0.3 + (0.7 * index) / breps.length, 'Joining faces')
    const bodies = rebuilt(brep, tolerance)
    const shapes = bodies ?? [...(brep.mesh ? [brep.mesh] : []), ...brep.edges]
    shapes.forEach((shape, at) =>
      part.objects.push({ ...labels, name: partName(labels.name, at, shapes.length), shape }),
    )
    return !bodies
  })
  if (failed.length > 0) {
    const which = quoted(failed[0].labels.name) + (failed.length > 1 ? ` and ${failed.length - 1} more` : '')
    const taken = failed.every(({ brep }) => brep.mesh)
      ? 'the edges and the stored mesh were'
      : 'the edges, and a mesh where one was stored, were'
    task.warn(
      `${file.name}: the trimming of ${which} could not be rebuilt, so only ${taken} read. Export STEP from Rhino for the faces.`,
    )
  }
  const [otherName, factor] = (!options.units && conversion) || []
  const whole: Instance = { part: root, map: factor ? scaling([factor, factor, factor]) : identity }
  const objects = placedObjects(file, whole)
  skipped.report(
    file,
    objects.length,
    'Only curves, surfaces, polysurfaces, meshes and clouds are read.',
    task,
    'geometry',
  )
  if (otherName) task.warn(`${file.name}: converted the model from ${otherName.toLowerCase()} to ${units}.`)
  return { objects, units }
}
