/**
 * `npm test`: sets up the checkout, runs Vitest and then Playwright, and prints one total. It leaves out the files named
 * `*.slow.test.ts` and `*.slow.spec.ts`. With --slow, as `npm run test:slow`, it runs those alone.
 */
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { obtainChromium } from './chromium.js'
import { orExit, readJson, run, tool } from './run.js'
import { setUp } from './set-up.js'

const isSlow = process.argv.includes('--slow')

/** A runner that fails with no failing test, as when a file does not load, counts as one failure. */
function tally(succeeded, report, countsOf) {
  const { passed = 0, failed = 0, skipped = 0 } = existsSync(report) ? countsOf(readJson(report)) : {}
  return { passed, failed: Math.max(failed, succeeded ? 0 : 1), skipped }
}

function runUnitTests(report) {
  const files = isSlow ? '.slow.test.ts' : '--exclude=**/*.slow.test.ts'
  const succeeded = run([
    ...tool('vitest'),
    'run',
    files,
    '--reporter=default',
    '--reporter=json',
    `--outputFile=${report}`,
  ])
  return tally(succeeded, report, (counts) => ({
    passed: counts.numPassedTests,
    failed: counts.numFailedTests,
    skipped: counts.numPendingTests + counts.numTodoTests,
  }))
}

function runWindowTests(report) {
  const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: report }
  try {
    env.OSCULANT_CHROMIUM = obtainChromium()
  } catch (error) {
    console.error(`The window's tests cannot run. ${error.message}`)
    return tally(false, report)
  }
  const words = ['test', `--project=${isSlow ? 'slow' : 'quick'}`, '--reporter=list,json']
  const succeeded = run([...tool('@playwright/test', 'playwright'), ...words], { env })
  return tally(succeeded, report, ({ stats }) => ({
    passed: stats.expected,
    failed: stats.unexpected + stats.flaky,
    skipped: stats.skipped,
  }))
}

await orExit(() => setUp('command', 'window'))
const reports = mkdtempSync(join(tmpdir(), 'osculant-reports-'))
const tallies = [runUnitTests(join(reports, 'vitest.json')), runWindowTests(join(reports, 'playwright.json'))]
rmSync(reports, { recursive: true })
const total = (kind) => tallies.reduce((sum, counts) => sum + counts[kind], 0)
if (total('skipped') > 0) console.log(`\n${total('skipped')} skipped`)
console.log(`\n${total('passed')} passed, ${total('failed')} failed`)
process.exitCode = total('failed') > 0 ? 1 : 0
