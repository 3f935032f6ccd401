import type { Shape } from '../geometry/shapes.ts'
import { transformShape } from '../geometry/transform.ts'
import { featureWithId, updateFeatures } from './edits.ts'
import { idAt } from './identity.ts'
import { inverseOf } from './placement.ts'
import type { Project } from './project.ts'

/** Gives a drawn or imported object another shape, which is given where the object stands. Its placement stays. */
export function reshape(project: Project, feature: string, id: string, standing: Shape): Project {
  const { data, attributes } = featureWithId(project, feature) ?? {}
  const placement = attributes?.[id]?.placement
  const shape = placement ? transformShape(standing, inverseOf(placement)) : standing
  return updateFeatures(project, [feature], {
    data: data?.map((object, index) => (idAt(data, index) === id ? { ...object, shape } : object)),
  })
}
