import type { Study, StudyPoint } from './study.ts'

export function measureLabel({ measure, kind }: Study): string {
  return measure === 'deviation' ? 'Deviation' : `L² norm (${kind === 'curve' ? 11 : 25})`
}

/** What is plotted against what, and what is held. */
export function captionOf(study: Study): string {
  const { axis, held, kind } = study
  const pieces =
    kind === 'surface' ? `${held}×${held} patches` : `${held} ${kind === 'curve' ? 'segments' : 'elements'}`
  if (axis === 'degree') return `${measureLabel(study)} by degree${held > 1 ? `, on ${pieces}` : ''}`
  const atDegree = held === 3 ? '' : `, at degree ${held} where the method has a choice`
  return `${measureLabel(study)} by ${kind === 'surface' ? 'patches each way' : 'number of segments'}${atDegree}`
}

function cellOf({ error, converged }: StudyPoint): string {
  if (error === undefined) return '- '
  return error.toExponential(2).replace(/e([+-])(\d)$/, 'e$10$2') + (converged ? ' ' : '*')
}

/** Each distinct message of a series once, with the steps that gave it. */
function notesOf({ axis, series }: Study): string[] {
  return series.flatMap(({ method, points }) => {
    const steps = new Map<string, number[]>()
    for (const { x, refusal, warnings = [], converged } of points) {
      for (const message of refusal ? [refusal] : converged ? warnings : []) {
        steps.set(message, [...(steps.get(message) ?? []), x])
      }
    }
    return [...steps].map(([message, at]) => {
      return `${method}${at.length < points.length ? `, ${axis} ${at.join(', ')}` : ''}: ${message}`
    })
  })
}

/** A table for people: a row for each step, a column for each method, the fitted rates, and any notes. */
export function studyTable(study: Study): string {
  const { axis, series } = study
  const columns = [
    [axis, ...series[0].points.map(({ x }) => String(x)), axis === 'degree' ? 'digits/degree' : 'order'],
    ...series.map(({ method, points, rate }) => [`${method} `, ...points.map(cellOf), `${rate?.toFixed(2) ?? '-'} `]),
  ]
  const widths = columns.map((cells) => Math.max(...cells.map((cell) => cell.length)))
  const rows = columns[0].map((_, row) => columns.map((cells, index) => cells[row].padStart(widths[index])).join('  '))
  const isMarked = series.some(({ points }) => points.some(({ converged }) => converged === false))
  const notes = [...(isMarked ? ['* did not converge; its best result is shown.'] : []), ...notesOf(study)]
  const lines = [captionOf(study), '', ...rows.map((row) => row.trimEnd()), ...(notes.length > 0 ? ['', ...notes] : [])]
  return `${lines.join('\n')}\n`
}

/** A row for each step and a column for each method, in full precision. A refused run leaves its cell empty. */
export function studyCsv({ axis, series }: Study): string {
  const rows = series[0].points.map(({ x }, index) => [x, ...series.map(({ points }) => points[index].error ?? '')])
  return [[axis, ...series.map(({ method }) => method)], ...rows].map((row) => `${row.join(',')}\n`).join('')
}
