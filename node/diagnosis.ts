/** What this machine has of what Osculant uses. Nothing is downloaded or changed. */
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { loadKernel } from '../core/loaders.ts'
import { messageOf } from '../core/task/refusal.ts'
import { electronBinary, electronPackage, hasDisplay, sandboxFlags } from './electron-binary.ts'
import { recentFailure } from './electron-download.ts'
import { installedPath } from './installation.ts'
import { startsThreads, workerCount } from './pool.ts'

export interface Finding {
  name: 'node' | 'window' | 'display' | 'electron' | 'webgl' | 'threads' | 'kernel'
  status: 'ok' | 'missing' | 'unknown'
  detail: string
  /** What to do about a lack. */
  remedy?: string
}

type Outcome = Omit<Finding, 'name'>

const ok = (detail: string): Outcome => ({ status: 'ok', detail })
const missing = (detail: string, remedy: string): Outcome => ({ status: 'missing', detail, remedy })

function node(): Outcome {
  const [major, minor] = process.versions.node.split('.').map(Number)
  const detail = `${process.version} on ${process.platform} ${process.arch}`
  return major > 20 || (major === 20 && minor >= 20) ? ok(detail) : missing(detail, 'Install Node 20.20 or later.')
}

function electron(): Outcome {
  const [folder, binary] = [electronPackage(), electronBinary()]
  const meanwhile = 'Until then the workbench opens in a browser.'
  if (binary) return ok(binary)
  if (!folder)
    return missing('its package is not installed', `Install Osculant again without --omit=peer. ${meanwhile}`)
  const failure = recentFailure(folder)
  if (!failure)
    return missing(
      'its binary has not been downloaded',
      `Run osculant where there is a display and a network. ${meanwhile}`,
    )
  return missing(
    `its download failed: ${failure}`,
    `Behind a proxy set HTTPS_PROXY, or name a mirror in ELECTRON_MIRROR. ${meanwhile}`,
  )
}

function installedChrome(): string | undefined {
  const { PATH = '', PROGRAMFILES, 'PROGRAMFILES(X86)': olderPrograms, OSCULANT_CHROMIUM } = process.env
  return [
    OSCULANT_CHROMIUM,
    ...PATH.split(delimiter).flatMap((folder) =>
      ['chromium', 'google-chrome', 'microsoft-edge'].map((name) => join(folder, name)),
    ),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    PROGRAMFILES && join(PROGRAMFILES, 'Google/Chrome/Application/chrome.exe'),
    olderPrograms && join(olderPrograms, 'Microsoft/Edge/Application/msedge.exe'),
  ].find((path) => path && existsSync(path))
}

const PROBE = `<body><script>
const gl = document.createElement('canvas').getContext('webgl2')
const names = gl?.getExtension('WEBGL_debug_renderer_info')
document.body.textContent = gl ? 'drawn by ' + gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER) : 'not drawn'
</script>`

/** Asks an installed Chrome, without a window, for a WebGL 2 context. */
function webgl(): Outcome {
  const browser = installedChrome()
  const remedy = 'Open the workbench: it says so if it cannot draw. Electron draws in software where there is no GPU.'
  if (!browser) return { status: 'unknown', detail: 'there is no Chrome or Edge here to ask', remedy }
  const profile = mkdtempSync(join(tmpdir(), 'osculant-doctor-'))
  const quiet = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--no-first-run',
  ]
  const words = ['--headless', '--enable-gpu', ...quiet, ...sandboxFlags(), `--user-data-dir=${profile}`, '--dump-dom']
  const ask = (...more: string[]): string | undefined => {
    const page = `data:text/html,${encodeURIComponent(PROBE)}`
    const { stdout } = spawnSync(browser, [...words, ...more, page], { encoding: 'utf8', timeout: 30_000 })
    return /<body>((?:not )?drawn[^<]*)/.exec(stdout ?? '')?.[1].trim()
  }
  try {
    const answer = ask()
    if (!answer) return { status: 'unknown', detail: `${browser} gave no answer`, remedy }
    if (answer !== 'not drawn') return ok(`${answer}, in ${browser}`)
    const inSoftware = ask('--enable-unsafe-swiftshader', '--use-angle=swiftshader')?.startsWith('drawn')
    const advice = inSoftware
      ? ', or start it with --enable-unsafe-swiftshader to draw in software, as Electron does'
      : ''
    return missing(`${browser} finds no GPU for WebGL 2`, `Install or update the graphics driver${advice}.`)
  } finally {
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 })
  }
}

async function threads(): Promise<Outcome> {
  const count = workerCount()
  if (count === 1) return ok('one, so independent pieces run in turn')
  if (await startsThreads()) return ok(`${count} for independent pieces`)
  return missing(
    'they do not start, so everything runs on one core',
    'Install Osculant again, or lift the limit on threads or memory.',
  )
}

export async function diagnose(): Promise<Finding[]> {
  const isBuilt = existsSync(installedPath('out/renderer/index.html'))
  const outcomes: Record<Finding['name'], Outcome> = {
    node: node(),
    window: isBuilt ? ok('built') : missing('not built', `Run "npm run build" in ${installedPath('.')}.`),
    display: hasDisplay()
      ? ok('present')
      : missing(
          'none',
          'Commands need none. For the window, run osculant --browser, and forward its port with ssh -L.',
        ),
    electron: electron(),
    webgl: webgl(),
    threads: await threads(),
    kernel: await loadKernel().then(
      () => ok('Open CASCADE loads, for STEP and solids'),
      (error: unknown) =>
        missing(
          messageOf(error),
          'Curves and meshes work without it. It needs WebAssembly, which --jitless turns off.',
        ),
    ),
  }
  return Object.entries(outcomes).map(([name, outcome]) => ({ name: name as Finding['name'], ...outcome }))
}
