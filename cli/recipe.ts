import { readFile as readBytes, stat } from 'node:fs/promises'
import { extensionOf, stemOf } from '../core/formats/catalogue.ts'
import type { InputFile, ReadOptions } from '../core/formats/format.ts'
import { originClash, type GeoOrigin } from '../core/formats/geographic/origin.ts'
import { checkFileSize } from '../core/formats/limits.ts'
import { readFile } from '../core/formats/table.ts'
import type { GeometryObject } from '../core/geometry/object.ts'
import { scaling, transformShape } from '../core/geometry/transform.ts'
import { millimetresPer, type Units } from '../core/geometry/units.ts'
import { replacedAmong, type Outcome } from '../core/operations/operation.ts'
import type { Values } from '../core/operations/parameters.ts'
import { operationNamed } from '../core/operations/table.ts'
import { setAttributes } from '../core/project/edits.ts'
import { computeProject } from '../core/project/evaluate.ts'
import { finiteResult } from '../core/project/finite.ts'
import { identified } from '../core/project/identity.ts'
import { inputsOf } from '../core/project/inputs.ts'
import { exported, modelOf, objectsOf, referencesTo, shownObjects } from '../core/project/model.ts'
import type { Feature, FeatureResult, Project, Reference, SavedProject, ViewState } from '../core/project/project.ts'
import { withModules } from '../core/task/on-demand.ts'
import { Refusal } from '../core/task/refusal.ts'
import type { Task } from '../core/task/task.ts'
import { fileRefusal } from '../node/file-errors.ts'
import { withCompanions } from './companions.ts'
import type { Invocation } from './invocation.ts'
import { isPointList, type Source } from './source-flags.ts'

export const isProjectName = (name: string): boolean => extensionOf(name) === 'osculant'

async function load(name: string): Promise<InputFile> {
  try {
    if (!isProjectName(name)) checkFileSize(name, (await stat(name)).size)
    return await withCompanions({ name, bytes: await readBytes(name) })
  } catch (error) {
    throw error instanceof Refusal ? error : fileRefusal('read', name, error)
  }
}

/** The project that a command builds as it goes: its sources, then its operation. */
export class Recipe {
  private project: Project = { units: 'mm', features: [] }
  private readonly results: Record<string, FeatureResult> = {}
  private view: ViewState = {}
  /** The current objects, in order. */
  private current: Reference[] = []

  constructor(
    private readonly invocation: Invocation,
    /** Those of the first source that states any. Later sources are converted to them. */
    public units?: Units,
  ) {}

  get objects(): GeometryObject[] {
    const model = modelOf(this.project, this.results)
    return this.current.flatMap((each) => objectsOf(model, each)).map((object) => exported(this.project, object))
  }

  get geoOrigin(): GeoOrigin | undefined {
    return this.project.geoOrigin
  }

  get saved(): SavedProject {
    return { project: { ...this.project, units: this.units ?? 'mm' }, results: this.results, view: this.view }
  }

  async addSources(sources: Source[], options: ReadOptions): Promise<this> {
    this.units ??= options.units
    const { columns, closed, join, decimal } = options
    if (!sources.some(isPointList) && [columns, closed, join, decimal].some((value) => value !== undefined)) {
      this.invocation.warn(
        'No source is a point list, so --columns, --closed, --open, --join and --decimal do nothing.',
      )
    }
    if (!sources.some(isPointList) && (options.polyline || options.corners || options.groupBy))
      this.invocation.warn('No source is a point list, so --polyline, --corners and --group-by do nothing.')
    for (const source of sources) {
      if (!('path' in source)) await this.run(source.operation, { formula: source.formula, range: source.range }, [])
      else if (isProjectName(source.path)) await this.addProject(await load(source.path), options.units)
      else await this.addFile(await load(source.path), options)
    }
    if (Array.isArray(options.geoOrigin)) this.placeAt('--geo-origin', options.geoOrigin)
    return this
  }

  /** Runs an operation on the current objects. Its result takes their place. */
  async apply(id: string, parameters: Values): Promise<Outcome> {
    const inputs = this.current
    const outcome = await this.run(id, parameters, inputs)
    this.current = this.current.slice(-1)
    // A fit or a refinement is the same object in another form, and converting the project should give it alone.
    if (operationNamed(id).replacesInputs || id === 'fit' || id === 'refine') {
      this.project = setAttributes(this.project, replacedAmong(operationNamed(id), inputs), { visible: false })
    }
    return outcome
  }

  private async run(id: string, parameters: Values, inputs: Reference[]): Promise<Outcome> {
    const operation = operationNamed(id)
    const { task, warnings } = this.recording(operation.label)
    const feature = { id: '', name: operation.label, operation: id, parameters, inputs, visible: true }
    const objects = inputsOf(this.project, feature, this.results)
    const outcome = finiteResult(await this.invocation.complete(operation.plan(objects, parameters, task)))
    this.append(feature, { ...outcome, objects: identified(feature, objects, outcome.objects) }, warnings)
    return outcome
  }

  private async addFile(file: InputFile, options: ReadOptions): Promise<void> {
    const { task, warnings } = this.recording(`Reading ${file.name}`)
    const placed = { ...options, geoOrigin: this.geoOrigin ?? options.geoOrigin }
    const reading = withModules(() => readFile(file, placed, task))
    const { objects, units, geoOrigin } = await this.invocation.complete(reading)
    this.placeAt(file.name, geoOrigin)
    this.addData(file.name, objects, units, warnings)
  }

  private placeAt(name: string, geoOrigin: GeoOrigin | undefined): void {
    const clash = originClash(name, geoOrigin, this.geoOrigin)
    if (clash) this.invocation.warn(clash)
    else if (geoOrigin) this.project = { ...this.project, geoOrigin }
  }

  private addData(name: string, objects: GeometryObject[], units: Units | undefined, warnings: Set<string>): void {
    let data = objects
    if (units && this.units && units !== this.units) {
      const factor = millimetresPer[units] / millimetresPer[this.units]
      const map = scaling([factor, factor, factor])
      data = objects.map((object) => ({ ...object, figures: undefined, shape: transformShape(object.shape, map) }))
      this.invocation.warn(`${name} is in ${units}, and was converted to ${this.units} like the source before it.`)
    }
    this.units ??= units
    this.append(
      { name: stemOf(name), operation: 'data', parameters: {}, inputs: [], data },
      { objects: data },
      warnings,
    )
  }

  private async addProject(file: InputFile, givenUnits?: Units): Promise<void> {
    const { readProject } = await import('../core/project/project-file.ts')
    const { project, results: stored, view } = readProject(file)
    const results = await this.invocation.complete(computeProject(project, stored, this.invocation.task(file.name)))
    const visible = project.features.filter((feature) => feature.visible)
    for (const { id, name } of visible) {
      if (results[id].error)
        this.invocation.warn(`${file.name}: "${name}" failed and is left out. ${results[id].error}`)
    }
    const model = modelOf(project, results)
    const shown = shownObjects(project, model)
    if (shown.length === 0) throw new Refusal(`${file.name} has no visible result. Open it, and show a feature.`)
    const units = givenUnits ?? project.units
    if (this.project.features.length > 0 || (this.units ?? units) !== units) {
      const objects = shown.map((object) => exported(project, object))
      this.placeAt(file.name, project.geoOrigin)
      return this.addData(file.name, objects, units, new Set())
    }
    Object.assign(this.results, results)
    this.project = project
    this.current = referencesTo(model, shown)
    this.units = units
    this.view = view
  }

  private append(feature: Omit<Feature, 'id' | 'visible'>, outcome: Outcome, warnings: Set<string>): void {
    let number = this.project.features.length + 1
    while (Object.hasOwn(this.results, `f${number}`)) number++
    const id = `f${number}`
    this.project = { ...this.project, features: [...this.project.features, { ...feature, id, visible: true }] }
    this.results[id] = { ...outcome, warnings: [...warnings] }
    this.current = [...this.current, { feature: id }]
  }

  /** A task whose warnings are also kept, for the feature that it makes. */
  private recording(stage: string): { task: Task<unknown>; warnings: Set<string> } {
    const task = this.invocation.task(stage)
    const warnings = new Set<string>()
    const warn = (message: string): void => {
      warnings.add(message)
      task.warn(message)
    }
    return { task: { ...task, warn }, warnings }
  }
}
