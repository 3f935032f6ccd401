import type { CurvedMesh } from './curved-mesh.ts'

/** What is wrong with a curved mesh that came from a file, as the end of a sentence; nothing if its arrays may be indexed. */
export function curvedMeshFault({
  degree,
  positions,
  nodeTags,
  nodeEntities,
  entities,
  blocks,
  deviations,
}: CurvedMesh): string | undefined {
  if (degree > 10) return 'has a degree above 10'
  if (positions.length !== 3 * nodeTags.length || nodeEntities.length !== nodeTags.length)
    return 'has node lists of different lengths'
  if (entities.some(({ dimension }) => dimension > 3)) return 'has an entity of more than 3 dimensions'
  if (nodeEntities.some((entity) => entity >= entities.length)) return 'has a node on an entity that does not exist'
  const counts = [0, 0, 0, 0]
  for (const { entity, tags, nodes } of blocks) {
    if (entity >= entities.length) return 'has elements on an entity that does not exist'
    const { dimension } = entities[entity]
    if (tags.length === 0 || nodes.length !== tags.length * (degree + 1) ** dimension)
      return 'has elements with the wrong number of nodes'
    if (nodes.some((node) => node >= nodeTags.length)) return 'has an element with a node that does not exist'
    counts[dimension] += tags.length
  }
  const cells = counts[3] || counts[2]
  if (cells === 0) return 'has no quadrilateral or hexahedron'
  return deviations && deviations.length !== cells ? 'has deviations that are not one for each cell' : undefined
}
