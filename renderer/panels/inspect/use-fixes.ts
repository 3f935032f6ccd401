import { vectorAt } from '../../../core/geometry/vector.ts'
import type { Defect } from '../../../core/mesh/defects.ts'
import type { Values } from '../../../core/operations/parameters.ts'
import { operationNamed } from '../../../core/operations/table.ts'
import { useModelling } from '../../stores/modelling.ts'

/** What a defect's Fix button does: the values of its repair, and the words for it. */
export function fixOf({ kind, count, segments }: Defect): { values: Values; help: string } {
  if (kind === 'self-intersection')
    return { values: { intersections: true }, help: 'Close the bodies, and trim away where they overlap' }
  if (kind !== 'hole') return { values: { holes: 'none' }, help: 'Mend the faces and joints, and leave the holes open' }
  if (count === 1) return { values: { near: vectorAt(segments, 0) }, help: 'Fill this hole' }
  return { values: {}, help: 'Fill every hole' }
}

/** Adds a repair of the selection, and stays on the findings so that the next defect is at hand. */
export function useFixes(): (values: Values) => void {
  const modelling = useModelling()
  return (values) => modelling.apply(operationNamed('repair'), values, 'inspect')
}
