import type { GeometryObject } from '../../core/geometry/object.ts'
import type { Shape } from '../../core/geometry/shapes.ts'
import { identified } from '../../core/project/identity.ts'
import { inputsOf } from '../../core/project/inputs.ts'
import { sameShape } from '../../core/project/placement.ts'
import type { Feature, FeatureResult, Project } from '../../core/project/project.ts'
import { Cancelled, type EngineClient } from './client.ts'
import { interimResult } from './interim-result.ts'
import { Latest } from './latest.ts'

export type Results = Record<string, FeatureResult>

export interface Activity {
  fraction: number
  message?: string
  preview?: Shape
}

export interface Computation {
  /** The newest result of each feature, which for one in `outdated` is of an earlier recipe. */
  results: Results
  outdated: Set<string>
  activities: Record<string, Activity>
}

/** All that a result depends on. Its parts are compared by identity. */
interface Recipe {
  feature: Feature
  objects: GeometryObject[]
  /** Why the inputs could not be had. */
  obstacle?: string
}

type Entry = Recipe & { result: FeatureResult }

function sameRecipe(a: Recipe | undefined, b: Recipe): boolean {
  return (
    a?.feature.operation === b.feature.operation &&
    a.feature.parameters === b.feature.parameters &&
    a.feature.data === b.feature.data &&
    a.obstacle === b.obstacle &&
    a.objects.length === b.objects.length &&
    (a.objects === b.objects ||
      a.objects.every(({ id, shape }, at) => id === b.objects[at].id && sameShape(shape, b.objects[at].shape)))
  )
}

function recipeOf(project: Project, feature: Feature, results: Results): Recipe {
  try {
    return { feature, objects: inputsOf(project, feature, results) }
  } catch (error) {
    return { feature, objects: [], obstacle: (error as Error).message }
  }
}

const failure = (error: string): FeatureResult => ({ objects: [], warnings: [], error })

/** Keeps results in step with a project, computing what an edit touched and nothing else. */
export class Recomputer {
  private project: Project = { units: 'mm', features: [] }
  private entries = new Map<string, Entry>()
  /** Results as they stood when each project was left, so that undo and redo compute nothing. */
  private remembered = new WeakMap<Project, Map<string, Entry>>()
  private work = new Map<string, { queue: Latest; wanted?: Recipe; activity?: Activity }>()
  private results: Results = {}
  private outdated = new Set<string>()
  /** How long each feature last took, in milliseconds. */
  readonly durations = new Map<string, number>()

  constructor(
    private engine: Pick<EngineClient, 'ask'>,
    private publish: (computation: Computation) => void,
  ) {}

  follow(project: Project): void {
    this.remembered.set(this.project, new Map(this.entries))
    this.project = project
    this.update()
  }

  /** Starts afresh with a project and the results that were saved with it. */
  load(project: Project, saved: Results): void {
    this.work.forEach(({ queue }) => queue.abort())
    this.work.clear()
    this.entries.clear()
    this.durations.clear()
    for (const feature of project.features) {
      const result = saved[feature.id]
      if (result) this.entries.set(feature.id, { ...recipeOf(project, feature, saved), result })
    }
    this.project = project
    this.update()
  }

  /** Stops all work. Until they are edited or retried, the features concerned keep their last results, or fail. */
  cancel(): void {
    for (const [id, { queue, wanted, activity }] of this.work) {
      const last = this.entries.get(id)?.result
      const result = last?.objects.length
        ? { ...last, cancelled: true }
        : ((wanted && interimResult(wanted.feature, wanted.objects, activity)) ??
          failure('Cancelled. Recompute it, or change a value.'))
      if (wanted) this.entries.set(id, { ...wanted, result })
      queue.abort()
    }
    this.work.clear()
    this.update()
  }

  retry(ids: string[]): void {
    this.remembered.delete(this.project)
    for (const id of ids) {
      const entry = this.entries.get(id)
      // No recipe has this obstacle, so the result stays in sight only until the next is ready.
      if (entry) this.entries.set(id, { ...entry, obstacle: 'retried' })
    }
    this.update()
  }

  private update(): void {
    const results: Results = (this.results = {})
    const outdated = (this.outdated = new Set<string>())
    const present = new Set(this.project.features.map((feature) => feature.id))
    for (const id of new Set([...this.entries.keys(), ...this.work.keys()])) {
      if (present.has(id)) continue
      this.entries.delete(id)
      this.work.get(id)?.queue.abort()
      this.work.delete(id)
    }
    for (const feature of this.project.features) {
      const inputs = feature.inputs.map((input) => input.feature)
      const settled = inputs.every((id) => results[id]) && this.settle(recipeOf(this.project, feature, results))
      if (!settled || inputs.some((id) => outdated.has(id))) outdated.add(feature.id)
      const entry = this.entries.get(feature.id)
      if (entry) results[feature.id] = entry.result
    }
    this.announce()
  }

  private announce(): void {
    const activities = [...this.work].flatMap(([id, { wanted, activity }]) =>
      wanted ? [[id, activity ?? { fraction: 0 }] as const] : [],
    )
    this.publish({ results: this.results, outdated: this.outdated, activities: Object.fromEntries(activities) })
  }

  /** Whether the recipe's result is at hand. If not, it is asked for. */
  private settle(recipe: Recipe): boolean {
    const { id, operation, data } = recipe.feature
    const known = [this.entries.get(id), this.remembered.get(this.project)?.get(id)]
    let entry = known.find((candidate) => sameRecipe(candidate, recipe))
    if (!entry && recipe.obstacle) entry = { ...recipe, result: failure(recipe.obstacle) }
    if (!entry && operation === 'data') entry = { ...recipe, result: { objects: data ?? [], warnings: [] } }
    if (!entry) {
      this.request(recipe)
      return false
    }
    this.entries.set(id, entry)
    this.work.get(id)?.queue.drop()
    this.work.delete(id)
    return true
  }

  private request(recipe: Recipe): void {
    const { id, operation, parameters } = recipe.feature
    const work = this.work.get(id) ?? { queue: new Latest() }
    this.work.set(id, work)
    if (sameRecipe(work.wanted, recipe)) return
    work.wanted = recipe
    work.queue.run(async (signal) => {
      const report = (change: Partial<Activity>): void => {
        work.activity = { fraction: 0, ...work.activity, ...change }
        this.announce()
      }
      const started = Date.now()
      const result = await this.engine
        .ask(
          'run',
          { operation, parameters, objects: recipe.objects },
          {
            signal,
            progress: (fraction, message) => report({ fraction, message }),
            preview: (preview) => report({ preview }),
          },
        )
        .then(
          ({ result, warnings }): FeatureResult => ({
            ...result,
            objects: identified(recipe.feature, recipe.objects, result.objects),
            warnings,
          }),
          (error: Error) => (error instanceof Cancelled ? undefined : failure(error.message)),
        )
      work.activity = undefined
      this.durations.set(id, Date.now() - started)
      if (!result || this.work.get(id) !== work) return
      this.entries.set(id, { ...recipe, result })
      this.update()
    })
  }
}
