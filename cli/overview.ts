/** The first page of --help: the jobs that people come with, and then the commands by subject. */
import type { Command } from 'commander'

const jobs: [job: string, ...lines: string[]][] = [
  ['Points or an airfoil to a light spline', 'fit naca2412.dat --tolerance 1e-4 -o wing.dxf'],
  ['Measured points to a fair curve', 'fit measured.csv --method smooth -o fair.dxf'],
  ['A drawing to lines and arcs for a cutter', 'fit outline.csv --method arcs --tolerance 0.05 -o cut.dxf'],
  ['Sections to a solid', 'loft sections.dxf --cap -o body.step'],
  [
    'A scan mended, and made a smooth solid',
    'repair scan.stl -o whole.stl',
    'fit whole.stl --tolerance 0.3 -o part.step',
  ],
  [
    'A scan checked against its part',
    'align scan.stl part.step -o placed.stl',
    'inspect placed.stl --against part.step',
  ],
  ["A solver's mesh curved to its part", 'curve-mesh elbow.msh elbow.step --degree 4 -o curved.msh'],
]

export const jobLines = jobs.flatMap(([, ...lines]) => lines)

export const INTRODUCTION = `A curve and surface workbench. With no command, it opens its window on the files given.

Jobs:
${jobs.map(([job, ...lines]) => [`  ${job}`, ...lines.map((line) => `    osculant ${line}`)].join('\n')).join('\n')}`

export const CLOSING = `
osculant COMMAND --help has a command's flags, and an example.
Exit codes: 0 done, 1 input refused, 2 wrong usage, 3 tolerance missed (the best result is still written).`

const subjects: Record<string, string> = {
  'Fit, convert and inspect:': 'fit convert inspect refine curve-mesh study shock',
  'Scans and meshes:': 'repair simplify align section tessellate',
  'Surfaces and solids:': 'loft sweep extrude revolve gordon-hall boolean thicken edges faces',
  'Edit curves:': 'offset trim extend fillet intersect project join split',
  'Place:': 'move rotate scale mirror duplicate reverse',
  'Draw curves:': 'formula-curve line polyline rectangle arc circle ellipse helix spiral naca',
  'Draw surfaces:': 'formula-surface sphere torus cylinder cone helicoid',
}

/** Orders and groups the program's commands. One that has no subject comes last. */
export function arrangeCommands(program: Command): void {
  const order = Object.entries(subjects).flatMap(([subject, names]) =>
    names.split(' ').map((name) => ({ name, subject })),
  )
  const placeOf = (command: Command): number =>
    (order.findIndex(({ name }) => name === command.name()) + order.length + 1) % (order.length + 1)
  for (const command of program.commands) command.helpGroup(order[placeOf(command)]?.subject ?? 'Others:')
  ;(program.commands as Command[]).sort((a, b) => placeOf(a) - placeOf(b))
}
