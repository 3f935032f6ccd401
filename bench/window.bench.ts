/** The window in headless Chromium: how long its thread is held, and what it draws and keeps on the GPU. */
import { writeFile } from '../core/formats/table.ts'
import { torusMesh } from '../core/mesh/testing/meshes.ts'
import { button, choose, featureRow, field, placeIn, select, settle } from '../e2e/actions.ts'
import { expect, type App } from '../e2e/fixture.ts'
import { dropDrawing, gridDrawing, handle, selectedCount } from '../e2e/handling.ts'
import { withWindow } from '../scripts/open-window.ts'
import { setUp } from '../scripts/set-up.js'
import type { Row } from './harness.ts'

interface Counts {
  draws: number
  buffers: number
}

/** An entry of Chromium's trace. Times are in microseconds. */
interface TraceEvent {
  name: string
  tid: number
  ts: number
  dur?: number
  /** The part of `dur` for which the thread had a core. */
  tdur?: number
  args: { name?: string }
}

/** Text, since it runs in the page before the workbench does. */
const probe = `
  const counts = (window.counts = { draws: 0, buffers: 0 })
  const gl = WebGL2RenderingContext.prototype
  const tally = (name, count, step) => {
    const original = gl[name]
    gl[name] = function (...values) {
      counts[count] += step
      return original.apply(this, values)
    }
  }
  for (const name of Object.keys(gl)) if (/^(clear$|draw[AE])/.test(name)) tally(name, 'draws', 1)
  tally('createBuffer', 'buffers', 1)
  tally('deleteBuffer', 'buffers', -1)
`

const countsOf = ({ page }: App): Promise<Counts> => page.evaluate('counts')

/** The longest task of the window's thread, less its waits for the GPU process, which here draws in software; or its CPU time. */
async function longestTaskRow(
  app: App,
  name: string,
  work: () => Promise<unknown>,
  clock: 'own' | 'cpu' = 'own',
): Promise<Row> {
  const browser = app.page.context().browser()
  if (!browser) throw new Error('The window has no browser to trace.')
  await settle(app)
  await browser.startTracing(app.page, { categories: ['toplevel', 'gpu'] })
  await work()
  await settle(app)
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents
  const threads = events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid)
  const named = (pattern: RegExp): TraceEvent[] =>
    events.filter((event) => threads.includes(event.tid) && pattern.test(event.name))
  const [tasks, waits] = [named(/::RunTask$/), named(/^CommandBufferProxyImpl::WaitFor/)]
  if (tasks.length === 0) throw new Error('The trace holds no task of the window.')
  const ownTime = ({ tid, ts, dur = 0 }: TraceEvent): number =>
    waits
      .filter((wait) => wait.tid === tid && wait.ts >= ts && wait.ts < ts + dur)
      .reduce((left, wait) => left - (wait.dur ?? 0), dur)
  const longest = (timeOf: (task: TraceEvent) => number): number =>
    tasks.reduce((most, task) => Math.max(most, timeOf(task)), 0) / 1000
  const [whole, cpu] = [longest(({ dur = 0 }) => dur), longest(({ tdur = 0 }) => tdur)]
  const note = `${Math.round(whole)} ms with drawing${clock === 'own' ? `; ${Math.round(cpu)} ms of CPU` : ''}`
  const [ours, unit] = clock === 'own' ? [longest(ownTime), 'ms'] : [cpu, 'ms of CPU']
  return { name: `${name}: longest task`, unit, ours, aim: { atMost: 50 }, note }
}

async function dragging(app: App): Promise<Row[]> {
  const { page } = app
  const rows = Array.from({ length: 1000 }, (_, at) => `${at / 10},${10 * Math.sin(at / 50)}`)
  await app.drop(app.file('wave.csv', ['x,y', ...rows].join('\n')))
  await button(app, 'Import').click()
  await expect(featureRow(app, 'wave')).toBeVisible()
  await choose(app, 'Fit', 'Fit')
  await select(app, 'wave')
  await choose(app, 'View', 'Standard views', 'Top view')
  const cell = field(app, 'Point 3 y')
  await cell.focus()
  const before = await cell.inputValue()
  const grip = await page.locator('circle[data-grip=point]').boundingBox()
  if (!grip) throw new Error('The point has no grip to drag.')
  const [x, y] = [grip.x + grip.width / 2, grip.y + grip.height / 2]
  const row = await longestTaskRow(app, 'drag one of 1,000 points, with a fit', async () => {
    await page.mouse.move(x, y)
    await page.mouse.down()
    await page.mouse.move(x, y - 120, { steps: 60 })
    await page.mouse.up()
  })
  await expect(cell).not.toHaveValue(before)
  const { draws } = await countsOf(app)
  if (draws === 0) throw new Error('The probe saw no drawing.')
  await page.waitForTimeout(3000)
  const idle = (await countsOf(app)).draws - draws
  return [row, { name: 'idle for 3 s', unit: 'draw calls', ours: idle, aim: { atMost: 0 } }]
}

async function sweep({ page }: App, from: [number, number], to: [number, number]): Promise<void> {
  await page.mouse.move(...from)
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 20 })
  await page.mouse.up()
}

/** From the press to the redrawn model. An edit must come of it. */
async function gumballRow(app: App, name: string): Promise<Row> {
  const [x, y] = await handle(app, 'Move along X')
  const row = await longestTaskRow(app, `gumball drag of ${name}`, () => sweep(app, [x, y], [x + 90, y + 20]), 'cpu')
  await expect(button(app, 'Undo move')).toBeEnabled()
  return row
}

/** A drawing of `side` by `side` curves, of which a share are circles. */
async function boxing(app: App, side: number, roundEvery: number): Promise<Row[]> {
  await dropDrawing(
    app,
    gridDrawing(side, (i, j) => (i + j) % roundEvery === 1),
  )
  await app.page.keyboard.press('Escape')
  await featureRow(app, 'plan').locator('svg').first().click()
  await expect(app.page.getByTitle('A copy is kept for recovery.')).toBeVisible({ timeout: 120_000 })
  const total = (side * side).toLocaleString('en-US')
  const boxRow = async (kind: string, from: [number, number], to: [number, number]): Promise<Row> => {
    const [start, end] = [await placeIn(app, ...from), await placeIn(app, ...to)]
    const row = await longestTaskRow(app, kind, () => sweep(app, start, end), 'cpu')
    const count = await selectedCount(app)
    if (count === 0) throw new Error('The box selected nothing.')
    return { ...row, name: row.name.replace(':', ` in ${total} curves:`), note: `${row.note}; ${count} selected` }
  }
  const scroll = async (): Promise<void> => {
    await featureRow(app, 'plan').hover()
    for (let turn = 0; turn < 20; turn++) await app.page.mouse.wheel(0, side * side)
  }
  return [
    await longestTaskRow(app, `scroll a list of ${total}`, scroll, 'cpu'),
    await boxRow('crossing box around half', [0.5, 0.97], [0.04, 0.03]),
    await boxRow('box around a region', [0.55, 0.3], [0.7, 0.5]),
    await gumballRow(app, `that region of ${total} curves`),
  ]
}

async function lofting(app: App): Promise<Row> {
  await choose(app, 'Curve', 'Ellipse')
  await choose(app, 'Curve', 'Circle')
  await choose(app, 'Transform', 'Move')
  await app.page.keyboard.type('0, 0, 40\n')
  await select(app, 'Ellipse', 'Circle')
  await choose(app, 'Surface', 'Loft')
  await choose(app, 'View', 'Zoom to fit')
  await select(app, 'Circle')
  return gumballRow(app, 'a section, with its loft')
}

async function picking(app: App): Promise<Row[]> {
  const { page } = app
  const { bytes } = writeFile('ring.stl', { objects: [{ name: 'ring', shape: torusMesh(2, 1.9, 1000, 500, 0) }] })
  await app.drop(app.file('ring.stl', bytes))
  await app.page.getByRole('dialog').getByRole('button', { name: 'Import' }).click({ timeout: 120_000 })
  const row = featureRow(app, 'ring')
  await expect(row).toBeVisible({ timeout: 120_000 })
  const place = await placeIn(app, 0.55, 0.6)
  const pick = async (): Promise<void> => {
    await page.keyboard.press('Escape')
    await expect(row).toHaveAttribute('aria-selected', 'false', { timeout: 60_000 })
    await page.mouse.click(...place)
    await expect(row).toHaveAttribute('aria-selected', 'true', { timeout: 20_000 })
  }
  await settle(app)
  // The tree for picking is built in a worker, and a click finds nothing until it is ready.
  await expect(pick).toPass({ timeout: 120_000 })
  const picks = await longestTaskRow(app, 'pick on a million triangles', async () => {
    for (let click = 0; click < 3; click++) await pick()
  })
  return [picks, await gumballRow(app, 'a million triangles')]
}

async function leaking(app: App): Promise<Row> {
  const cycle = async (count: number): Promise<number> => {
    for (let done = 0; done < count; done++) {
      await (done % 2 ? choose(app, 'Surface', 'Cylinder') : choose(app, 'Curve', 'Circle'))
      await choose(app, 'Edit', 'Delete')
    }
    return (await countsOf(app)).buffers
  }
  const before = await cycle(2)
  const ours = (await cycle(100)) - before
  return { name: '100 cycles of create and delete: left on the GPU', unit: 'buffers', ours, aim: { atMost: 0 } }
}

export default async function* (): AsyncIterable<Row> {
  await setUp('window')
  yield* await withWindow({ probe }, dragging)
  yield await withWindow({ probe }, lofting)
  yield* await withWindow({ probe }, (app) => boxing(app, 30, 2))
  yield* await withWindow({ probe }, (app) => boxing(app, 224, 50))
  yield* await withWindow({ probe }, picking)
  yield await withWindow({ probe }, leaking)
}
