import type { Command } from 'commander'
import type { Finding } from '../../node/diagnosis.ts'
import { addCommand } from '../flags.ts'
import type { Invocation } from '../invocation.ts'
import { jsonOption } from '../output.ts'

const LABELS: Record<Finding['name'], string> = {
  node: 'Node',
  window: 'Window',
  display: 'Display',
  electron: 'Electron',
  webgl: 'WebGL',
  threads: 'Threads',
  kernel: 'CAD kernel',
}

export function addDoctorCommand(program: Command, invocation: Invocation): void {
  addCommand(
    program,
    'doctor',
    'Say what this machine has of what Osculant uses, and what to do about each lack.',
    '--json',
  )
    .addOption(jsonOption())
    .action(async ({ json }: { json?: boolean }) => {
      const checks = await (await import('../../node/diagnosis.ts')).diagnose()
      if (json) return invocation.printJson({ objects: [], checks })
      const lines = checks.map(({ name, status, detail, remedy }) => {
        return `${LABELS[name].padEnd(12)}${status.padEnd(9)}${detail}${remedy ? `\n${' '.repeat(21)}${remedy}` : ''}`
      })
      invocation.print(lines.join('\n'))
    })
}
