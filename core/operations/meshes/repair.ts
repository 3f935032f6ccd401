import { counted } from '../../formats/messages.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Mesh } from '../../geometry/shapes.ts'
import { repairMesh, type Repaired } from '../../mesh/repair.ts'
import { meshReport } from '../../mesh/report.ts'
import { brief } from '../../task/brief.ts'
import { UsageError } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import { withShape } from '../edit/derived.ts'
import { defineOperation } from '../operation.ts'

const vertices = (count: number, kind = ''): string => `${count} ${kind}${count === 1 ? 'vertex' : 'vertices'}`
const listed = (parts: (string | 0 | false)[]): string => parts.filter(Boolean).join(', ')

/** What a repair changed, as a list of phrases; empty if nothing. */
export function changesOf({ changes, gap }: Repaired): string {
  const {
    weldedVertices,
    junctions,
    duplicateFaces,
    degenerateFaces,
    joints,
    turnedFaces,
    cutEdges,
    filledHoles,
    patchFaces,
    unusedVertices,
  } = changes
  return listed([
    weldedVertices && `welded ${vertices(weldedVertices)}${gap > 0 ? ` across gaps of up to ${brief(gap)}` : ''}`,
    junctions && `stitched ${counted(junctions, 'T-junction')}`,
    duplicateFaces && `dropped ${counted(duplicateFaces, 'duplicate face')}`,
    degenerateFaces && `removed ${counted(degenerateFaces, 'degenerate face')}`,
    unusedVertices && `dropped ${vertices(unusedVertices, 'unused ')}`,
    changes.flakes && `dropped ${counted(changes.flakes, 'loose face')} within holes`,
    joints && `separated ${counted(joints, 'non-manifold joint')}`,
    cutEdges && `cut a one-sided sheet along ${counted(cutEdges, 'edge')}`,
    turnedFaces && `turned ${counted(turnedFaces, 'face')} over`,
    filledHoles && `filled ${counted(filledHoles, 'hole')} with ${counted(patchFaces, 'triangle')}`,
    changes.intersections && `trimmed the overlap at ${counted(changes.intersections, 'pair')} of faces`,
  ])
}

function longestRim(holes: string): number {
  const length = holes === 'all' ? Infinity : holes === 'none' ? 0 : /^[\d.]/.test(holes) ? Number(holes) : NaN
  if (length >= 0) return length
  throw new UsageError(
    `Holes must be all, none, or the length of the longest rim to fill; it is ${holes.slice(0, 60) || 'empty'}.`,
  )
}

export const repairOperation = defineOperation({
  id: 'repair',
  label: 'Repair',
  help: 'Weld and orient a mesh, drop its bad faces, separate its joints and fill its holes.',
  example: 'scan.stl -o mended.stl',
  inputs: { kinds: ['mesh'], min: 1, prompt: 'meshes' },
  replacesInputs: true,
  parameters: {
    weld: {
      type: 'number',
      label: 'Weld',
      help: 'Join borders that come within this length. By default, those that only rounding has parted.',
      min: 0,
      unit: 'length',
    },
    holes: {
      type: 'text',
      label: 'Holes',
      help: 'Which holes to fill: all, none, or those whose rim is at most this long.',
      default: 'all',
    },
    intersections: {
      type: 'boolean',
      label: 'Intersections',
      help: 'Also unite closed bodies that overlap, and trim away what one has within itself.',
    },
    near: {
      type: 'vector',
      label: 'Only near',
      help: 'Fill only the hole whose rim is nearest to this point.',
      unit: 'length',
      when: (values) => values.near !== undefined,
    },
  },
  run(objects, { holes, ...values }, task) {
    const options = { ...values, holes: longestRim(holes) }
    const mended = objects.map((object, index): GeometryObject => {
      const part = partOf(task, index / objects.length, (index + 1) / objects.length) as Task
      const repaired = repairMesh(object.shape as Mesh, options, partOf(part, 0, 0.8))
      const { sheetRims, mesh } = repaired
      const report = meshReport(mesh)
      const left = listed([
        sheetRims &&
          `${counted(sheetRims, 'hole')} whose rim is the edge of an open sheet, and which a patch would lie on or cut through`,
        report.selfIntersections && `self-intersections at ${counted(report.selfIntersections, 'pair')} of faces`,
        report.degenerateFaces && counted(report.degenerateFaces, 'degenerate face'),
        report.nonManifoldEdges && counted(report.nonManifoldEdges, 'non-manifold edge'),
      ])
      const open = report.holes > sheetRims ? ` ${counted(report.holes - sheetRims, 'hole')} left open, as asked.` : ''
      task.warn(`${object.name}: ${changesOf(repaired) || 'nothing was changed'}.${open}`)
      if (repaired.crack) task.warn(`${object.name}: ${repaired.crack}`)
      const remedy = !report.selfIntersections
        ? ''
        : !report.watertight
          ? ' Only closed bodies can be trimmed where they cross, by --intersections.'
          : values.intersections
            ? ''
            : ' Use --intersections to trim the overlap.'
      if (left) task.warn(`${object.name}: could not mend ${left}.${remedy}`)
      return withShape(object, mesh)
    })
    return { objects: mended }
  },
})
