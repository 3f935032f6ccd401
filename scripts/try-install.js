/**
 * `npm run test:install [-- --git]`: installs the package outside the checkout, locally and globally, and uses it as a
 * user would. It installs `npm pack`'s tarball, or with --git the last commit by its git URL.
 */
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { npm, orExit, root, runQuietly, tool } from './run.js'

const isWindows = process.platform === 'win32'
const scratch = mkdtempSync(join(tmpdir(), 'osculant install '))
const project = join(scratch, 'project')
const prefix = join(scratch, 'global')
const inProject = { cwd: project }

const LIBRARY_USE = `
import { formulaCurve, inspect, loadKernel, refine, runOperation } from 'osculant'
const square = Float64Array.of(1, 0, 0, 1, -1, 0, 0, -1)
const circle = refine({ dimension: 2, points: square, closed: true }, { scheme: 'ihb', levels: 3 })
// @ts-expect-error The types are real, and not \`any\`.
void circle.nothing
await loadKernel()
const [disc] = runOperation('extrude', formulaCurve('cos(t), sin(t)', [0, 2 * Math.PI]), { distance: 1, cap: true }).objects
console.log(circle.points.length / 2, inspect(disc).volume?.toFixed(6))
`

function packed() {
  runQuietly([...npm(), 'pack', '--pack-destination', scratch])
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  )
}

function install(source, ...flags) {
  runQuietly([...npm(), 'install', source, '--no-audit', '--no-fund', '--prefer-offline', ...flags], inProject)
}

function tryLibrary() {
  writeFileSync(join(project, 'use.ts'), LIBRARY_USE)
  runQuietly([...tool('typescript', 'tsc'), '--strict', '--module', 'nodenext', 'use.ts'], inProject)
  assert.equal(runQuietly([process.execPath, 'use.js'], inProject).trim(), '32 3.141593')
}

function tryFit(command) {
  const fit = ['fit', '--curve', 'cos(t), sin(t), t', '--range=0:6', '--tolerance', '1e-6', '-o', 'helix.osculant']
  const [{ deviation }] = JSON.parse(runQuietly([...command, ...fit, '--json'], inProject)).objects
  assert.ok(deviation <= 1e-6, `The fit's deviation is ${deviation}.`)
}

function trySolid(command) {
  runQuietly(
    [...command, 'extrude', '--curve', 'cos(t), sin(t)', '--range=0:2*pi', '--cap', '-o', 'rod.step'],
    inProject,
  )
  const [{ valid, faces }] = JSON.parse(runQuietly([...command, 'inspect', 'rod.step', '--json'], inProject)).objects
  assert.deepEqual([valid, faces], [true, 3])
}

async function tryWorkbench([command, ...words]) {
  const options = { ...inProject, env: { ...process.env, BROWSER: 'none' }, stdio: ['ignore', 'pipe', 'inherit'] }
  const server = spawn(command, [...words, '--browser', 'helix.osculant'], options)
  try {
    const [line] = await once(createInterface(server.stdout), 'line', { signal: AbortSignal.timeout(60_000) })
    const url = new URL(/http:\S+/.exec(line)[0])
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())[1]
    assert.ok((await fetch(new URL(script, url))).ok, "The window's script is not served.")
    const kernel = await fetch(new URL('/modules/replicad_single.wasm', url), { method: 'HEAD' })
    assert.ok(kernel.ok, 'The kernel is not served.')
    const files = await fetch(new URL(`/files/${url.searchParams.get('files')}`, url))
    assert.deepEqual(await files.json(), ['helix.osculant'])
  } finally {
    server.kill()
  }
}

/** On Windows the command is a batch file, which only a shell could run, so the script behind it is run. */
async function tryCommand(linkFolder, modulesFolder) {
  const script = join(modulesFolder, 'node_modules/osculant/dist/osculant.js')
  const command = isWindows ? [process.execPath, script] : [join(linkFolder, 'osculant')]
  tryFit(command)
  trySolid(command)
  await tryWorkbench(command)
}

process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }))
await orExit(async () => {
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(root)}` : packed()
  mkdirSync(project)
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }')
  install(source)
  tryLibrary()
  await tryCommand(join(project, 'node_modules/.bin'), project)
  console.log('Installed locally: the library with its types, a fit, a solid and the workbench all work.')
  install(source, '--global', `--prefix=${prefix}`)
  await tryCommand(join(prefix, 'bin'), prefix)
  console.log('Installed globally: a fit, a solid and the workbench work.')
})
