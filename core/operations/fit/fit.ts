import { counted } from '../../formats/messages.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import {
  isCurve,
  isSurface,
  kindOf,
  type Cloud,
  type CurveShape,
  type Mesh,
  type Shape,
  type ShapeKind,
} from '../../geometry/shapes.ts'
import { inParallel, type Job, type Plan } from '../../task/plan.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { heritageOf } from '../edit/derived.ts'
import { defineOperation, type Outcome } from '../operation.ts'
import type { Choice, Values } from '../parameters.ts'
import type { Fit, FitOptions } from './method.ts'
import { curveMethod, curveMethods, defaultMethod, scanMethod, surfaceMethod, surfaceMethods } from './methods.ts'
import { isScan, scanMethods } from './scan-methods.ts'

const MOST_PATCHES = 10_000
const KINDS: ShapeKind[] = ['curve', 'surface', 'mesh', 'cloud']

const methodsFor = (kind: ShapeKind): { name: string; label: string; options: string[] }[] =>
  kind === 'surface'
    ? surfaceMethods
    : kind === 'curve'
      ? curveMethods
      : scanMethods.filter(({ kinds }) => kinds.includes(kind))

function methodChoices(): Choice[] {
  const byName = new Map(KINDS.flatMap(methodsFor).map(({ name, label }) => [name, label]))
  return [...byName].map(([value, label]) => ({
    value,
    label,
    kinds: KINDS.filter((kind) => methodsFor(kind).some(({ name }) => name === value)),
  }))
}

const readsOption =
  (option: keyof FitOptions) =>
  (values: Values, kinds: ShapeKind[]): boolean =>
    kinds.some((kind) =>
      methodsFor(kind).some(
        ({ name, options }) => name === (values.method ?? defaultMethod(kind)) && options.includes(option),
      ),
    )

function parsePatches(text: string): [number, number] {
  const counts = /^\s*(\d+)\s*[x×X]\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number)
  if (!counts || counts.includes(0)) throw new UsageError(`Patches must be two counts, such as 4x3; it is "${text}".`)
  if (counts[0] * counts[1] > MOST_PATCHES) {
    throw new UsageError(`${text} is more than the limit of ${MOST_PATCHES} patches. Use fewer, of a higher degree.`)
  }
  return [counts[0], counts[1]]
}

/** Says which object a message is about, where there are several. */
function taskAbout(label: string | undefined, task: Task<Shape>): Task<Shape> {
  return label ? { ...partOf(task, 0, 1), warn: (message) => task.warn(`${label}: ${message}`) } : task
}

function rethrowAbout(label: string | undefined, error: unknown): never {
  if (label && error instanceof Refusal && !(error instanceof UsageError)) error.message = `${label}: ${error.message}`
  throw error
}

interface CurveCall {
  shape: CurveShape
  method?: string
  options: FitOptions
  label?: string
}

export const fitCurveJob: Job<CurveCall, Fit> = {
  name: 'fit-curve',
  run({ shape, method, options, label }, task) {
    try {
      return curveMethod(method).fit(shape, options, taskAbout(label, task))
    } catch (error) {
      rethrowAbout(label, error)
    }
  },
}

function warnOfUnreadOptions(method: { name: string; options: string[] }, options: FitOptions, task: Task): void {
  for (const [option, value] of Object.entries(options)) {
    if (value === undefined || method.options.includes(option)) continue
    task.warn(`The method ${method.name} has no use for "${option}", and ignored it.`)
  }
}

function fitScan(
  object: GeometryObject<Mesh | Cloud>,
  name: string | undefined,
  options: FitOptions,
  label: string | undefined,
  task: Task<Shape>,
): GeometryObject[] {
  const method = scanMethod(kindOf(object.shape), name)
  warnOfUnreadOptions(method, options, task)
  try {
    return method.fit(object.shape, options, taskAbout(label, task)).map(({ shape, figures }, at, all) => ({
      name: all.length > 1 ? `${object.name} ${at + 1}` : object.name,
      shape,
      figures: { method: method.name, ...figures },
      ...heritageOf(object),
    }))
  } catch (error) {
    rethrowAbout(label, error)
  }
}

/** A scan that comes with curves or surfaces is their backdrop, as the faces of an OBJ file are to its lines. */
function withoutBackdrop(objects: GeometryObject[], task: Task): GeometryObject[] {
  const smooth = objects.filter(({ shape }) => !isScan(shape))
  const left = objects.length - smooth.length
  if (left === 0 || smooth.length === 0) return objects
  task.warn(
    `Fit took the curves and surfaces, and left out ${counted(left, 'other object')}. Fit a mesh or a cloud by itself.`,
  )
  return smooth
}

function* fitAll(
  objects: GeometryObject[],
  method: string | undefined,
  options: FitOptions,
  task: Task<Shape>,
): Plan<Outcome> {
  const labelOf = (name: string): string | undefined => (objects.length > 1 ? name : undefined)
  const calls = objects.flatMap(({ shape, name }) =>
    isCurve(shape) ? [{ shape, method, options, label: labelOf(name) }] : [],
  )
  if (calls.length > 0) warnOfUnreadOptions(curveMethod(method), options, task)
  if (objects.some(({ shape }) => isSurface(shape))) warnOfUnreadOptions(surfaceMethod(method), options, task)
  let done = calls.length
  const curveTask = partOf(task, 0, done / objects.length) as Task<unknown>
  const curveFits = (yield* inParallel(fitCurveJob, calls, curveTask)).reverse()
  const results: GeometryObject[] = []
  for (const object of objects) {
    const { name, shape, layer } = object
    if (isScan(shape)) {
      const part = partOf(task, done / objects.length, ++done / objects.length)
      results.push(...fitScan({ ...object, shape }, method, options, labelOf(name), part))
      continue
    }
    let fit: Fit
    if (isSurface(shape)) {
      const part = partOf(task, done / objects.length, ++done / objects.length)
      fit = yield* surfaceMethod(method).fit(shape, options, taskAbout(labelOf(name), part))
    } else fit = curveFits.pop() as Fit
    const figures = { method: method ?? defaultMethod(isSurface(shape) ? 'surface' : 'curve'), ...fit.figures }
    results.push({ name, shape: fit.shape, figures, ...(layer === undefined ? {} : { layer }) })
  }
  return { objects: results }
}

export const fitOperation = defineOperation({
  id: 'fit',
  label: 'Fit',
  help: 'Approximate curves, surfaces or scans by light, smooth geometry, and measure the deviation.',
  example: '--curve "cos(t), sin(t), t/5" --range=0:4*pi --tolerance 1e-5 -o helix.step',
  inputs: { kinds: KINDS, min: 1, prompt: 'curves, surfaces, meshes or clouds' },
  parameters: {
    method: {
      type: 'choice',
      label: 'Method',
      help: 'How to fit. The default is spline for curves and clouds, l2 for surfaces, and skin for meshes.',
      choices: methodChoices(),
    },
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      help: 'The largest deviation allowed. The method chooses whatever is left open to meet it.',
      positive: true,
      unit: 'length',
      when: readsOption('tolerance'),
    },
    degree: {
      type: 'integer',
      label: 'Degree',
      help: 'The polynomial degree: 2 to 7 for a spline, up to 40 for elements, up to 16 for patches.',
      min: 1,
      max: 40,
      when: readsOption('degree'),
    },
    segments: {
      type: 'integer',
      label: 'Segments',
      help: "The number of pieces, at equal steps of the source's parameter.",
      min: 1,
      max: 100_000,
      when: readsOption('segments'),
    },
    breaks: {
      type: 'numbers',
      label: 'Breaks',
      help: 'Source parameters at which to cut, separated by commas.',
      when: readsOption('breaks'),
    },
    patches: {
      type: 'text',
      label: 'Patches',
      help: 'The number of patches, or of a spline’s spans, along u and v, as MxN.',
      placeholder: 'auto, or 4x3',
      when: readsOption('patches'),
    },
    minJacobian: {
      type: 'number',
      label: 'Least Jacobian',
      help: 'A floor on min J / max J in each patch. Finite elements want 0.1 or more.',
      min: 0,
      max: 1,
      when: readsOption('minJacobian'),
    },
    p: {
      type: 'number',
      label: 'Constant P',
      help: 'The constant P of the closed-form area-preserving cubic. The default is the average P.',
      when: readsOption('p'),
    },
    freeJoints: {
      type: 'boolean',
      label: 'Free joints',
      help: 'Let the joints leave a smooth curve, within the tolerance: fewer cubics, in several times as long.',
      when: readsOption('freeJoints'),
    },
    creaseAngle: {
      type: 'number',
      label: 'Crease angle',
      help: 'Edges of a mesh sharper than this stay creases, where they run as lines. The default is 40; 180 smooths all.',
      min: 5,
      max: 180,
      unit: 'degrees',
      when: readsOption('creaseAngle'),
    },
    faces: {
      type: 'integer',
      label: 'Faces',
      help: 'The most faces of a skin. By default it tries 60, 150, 400 and 800 in turn.',
      min: 12,
      max: 3000,
      when: readsOption('faces'),
    },
    region: {
      type: 'numbers',
      label: 'Region',
      help: 'Fit only the part of a mesh or cloud within an outline of points on it, as X,Y,Z,X,Y,Z,…',
      when: readsOption('region'),
    },
  },
  run(objects, { method, patches, ...options }, task) {
    const counts = patches ? parsePatches(patches) : undefined
    const suited = method === 'skin' ? objects : withoutBackdrop(objects, task)
    return fitAll(suited, method, { ...options, patches: counts }, task)
  },
})
