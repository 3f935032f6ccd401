import type { Command } from 'commander'
import { counted } from '../../core/formats/messages.ts'
import { diagonalOf, unionOfBounds } from '../../core/geometry/bounds.ts'
import type { Interval } from '../../core/geometry/surface.ts'
import { compare, inspect, type Inspection } from '../../core/operations/inspection.ts'
import { partOf } from '../../core/task/task.ts'
import { addCommand } from '../flags.ts'
import { sharedWith } from '../format-flags.ts'
import type { Invocation } from '../invocation.ts'
import { bar, bodyLines, comparisonLines, histogramFor } from '../mesh-summary.ts'
import { jsonOption } from '../output.ts'
import { Recipe } from '../recipe.ts'
import { addSourceFlags, isPointList, readOptionsOf, sourcesOf } from '../source-flags.ts'
import { accuracy, block, digits, headline, phrases, pointText, sizes, totals } from '../summary.ts'
import { naming } from './operation.ts'

function ranged(label: string, range: Interval = [0, 0]): string | undefined {
  const largest = Math.max(...range.map(Math.abs))
  const ends = range.map((value) => digits(Math.abs(value) > 1e-9 * largest ? value : 0, 4))
  return largest > 0 ? `${label} ${[...new Set(ends)].join(' to ')}` : undefined
}

function meshLines(report: Inspection, units?: string): string[] {
  const { quality, components = 0, genus, holes = 0, boundaryEdges = 0, nonManifoldVertices, unusedVertices } = report
  if (!quality) return []
  const bars = quality.histogram.map((count, tenth) => {
    return `  ${(tenth / 10).toFixed(1)}-${((tenth + 1) / 10).toFixed(1)} ${bar(count, quality.histogram)} ${count}`
  })
  return [
    phrases(
      report.watertight ? 'watertight' : 'not watertight',
      report.insideOut && 'inside out',
      !report.orientable && 'one-sided',
      counted(components, 'component'),
      genus !== undefined && `genus ${genus}`,
    ),
    phrases(
      `${counted(holes, 'hole')} (${counted(boundaryEdges, 'boundary edge')})`,
      counted(report.nonManifoldEdges ?? 0, 'non-manifold edge'),
      nonManifoldVertices && `${nonManifoldVertices} non-manifold vertices`,
      counted(report.flippedFaces ?? 0, 'flipped face'),
      counted(report.degenerateFaces ?? 0, 'degenerate face'),
      report.duplicateFaces && counted(report.duplicateFaces, 'duplicate face'),
      counted(report.selfIntersections ?? 0, 'self-intersection'),
      unusedVertices && `${unusedVertices} unused vertices`,
    ),
    ...bodyLines(report, units),
    `triangle quality (1 is equilateral): least ${digits(quality.min, 3)}, mean ${digits(quality.mean, 3)}`,
    ...bars,
  ]
}

function details(report: Inspection, units?: string): string {
  const { bounds, planeDistance, closedAlong, inflections, layer } = report
  const isPlane = planeDistance !== undefined && planeDistance <= 1e-9 * diagonalOf(bounds)
  const closures = ['u', 'v'].filter((_, direction) => closedAlong?.[direction])
  return block(headline(report), [
    accuracy(report),
    sizes(report, units),
    phrases(
      `bounds ${pointText(bounds[0], bounds)} to ${pointText(bounds[1], bounds)}`,
      planeDistance !== undefined && (isPlane ? 'plane' : `${digits(planeDistance, 3)} from its best plane`),
      closures.length > 0 && `closed along ${closures.join(' and ')}`,
      layer !== '0' && layer && `layer ${layer}`,
    ),
    phrases(
      ranged('curvature', report.curvature),
      !isPlane && ranged('torsion', report.torsion),
      inflections && counted(inflections, 'inflection'),
      ranged('Gaussian curvature', report.gaussianCurvature),
      ranged('mean curvature', report.meanCurvature),
    ),
    ...meshLines(report, units),
  ])
}

export function addInspectCommand(program: Command, invocation: Invocation): void {
  const help = "Report a source's size, curvature and mesh defects, and its distance from another shape."
  const command = addCommand(program, 'inspect', help, 'scan.stl --against ring.obj')
  command.option(
    '--against <FILE>',
    'Also compare with this file: the largest distance each way, the mean, the rms and the signed range.',
  )
  addSourceFlags(command)
  command.addOption(jsonOption()).action(async (_, flags: { against?: string; json?: boolean }) => {
    const sources = sourcesOf(command, invocation.args)
    const options = readOptionsOf(command)
    const file = flags.against
    // The flags for point lists describe the source, unless only the other file is one.
    const suitsOther = file !== undefined && isPointList({ path: file }) && !sources.some(isPointList)
    const plain = { units: options.units }
    const paths = sources.flatMap((source) => ('path' in source ? [source.path] : []))
    const [ours, theirs] = sharedWith(file ?? '', paths, options)
    const recipe = await new Recipe(invocation).addSources(sources, { ...(suitsOther ? plain : options), ...ours })
    const { objects, units, geoOrigin = theirs.geoOrigin } = recipe
    const reference = new Recipe(invocation, units)
    const forOther = {
      cloud: options.cloud && isPointList({ path: file ?? '' }),
      ...(suitsOther && { ...options, units: undefined }),
      ...theirs,
      geoOrigin,
    }
    if (file !== undefined) await reference.addSources([{ path: file }], forOther)
    const task = invocation.task('Measuring')
    const reports = await naming(sources, async () =>
      objects.map((object, index) => {
        task.progress(index / objects.length)
        return inspect(object, partOf(task, index / objects.length, (index + 1) / objects.length))
      }),
    )
    const lines = reports.map((report) => details(report, units))
    if (reports.length > 1) lines.push(totals(reports, units))
    if (file === undefined)
      return flags.json ? invocation.printJson({ objects: reports, units }) : invocation.print(lines.join('\n'))

    const comparison = compare(objects, reference.objects, task)
    const { distance, from, to, deviations, mean, signedMean, rms, signed, forward, backward } = comparison
    if (flags.json) {
      // What was measured against the object's own source would be misread beside this deviation.
      const own = { tolerance: undefined, converged: undefined }
      const compared = reports.map((report, index) => ({ ...report, ...own, deviation: deviations?.[index] }))
      const spread = { mean, signedMean, rms, signed, forward, backward, histogram: histogramFor(comparison) }
      return invocation.printJson({
        objects: compared,
        units,
        against: { file, deviation: distance, from, to, ...spread },
      })
    }
    const bounds = unionOfBounds(reports.map((report) => report.bounds))
    const place = `from ${pointText(from, bounds)} to ${pointText(to, bounds)}`
    invocation.print(
      [
        ...lines,
        `Hausdorff distance from ${file}: ${digits(distance)}${units ? ` ${units}` : ''}, ${place}`,
        ...comparisonLines(comparison),
      ].join('\n'),
    )
  })
}
