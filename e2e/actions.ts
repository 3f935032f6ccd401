/** What the specs do again and again, through the window alone. */
import type { Locator } from '@playwright/test'
import { expect, type App, type SavedFile } from './fixture.ts'

export type Point = [number, number, number]

export interface Exported {
  name: string
  type: string
  closed: boolean
  degree: number
  points: Point[]
  tangents?: Point[]
  corners?: number[]
  segments: Point[][]
  elements: Point[][]
  patches: Point[][][]
  positions: Point[]
}

/** "Fit" also finds "Fit of wing". */
export const featureRow = ({ page }: App, name: string): Locator =>
  page.getByRole('treeitem', { name: new RegExp(`^${name.replace(/\W/g, '\\$&')}( of .*)?$`) })
export const button = ({ page }: App, name: string): Locator => page.getByRole('button', { name, exact: true })
export const field = ({ page }: App, name: string): Locator =>
  (['textbox', 'combobox', 'checkbox', 'slider'] as const)
    .map((role) => page.getByRole(role, { name, exact: true }))
    .reduce((all, one) => all.or(one))

/** Waits until nothing is being computed, and the result is drawn. */
export async function settle({ page }: App): Promise<void> {
  const frames = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))))
  await frames()
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0, { timeout: 120_000 })
  await frames()
}

export async function enter(app: App, values: Record<string, string>): Promise<void> {
  for (const [name, text] of Object.entries(values)) {
    await field(app, name).fill(text)
    await field(app, name).press('Enter')
    await settle(app)
  }
}

export async function choose(app: App, ...labels: string[]): Promise<void> {
  await app.menu(...labels)
  await settle(app)
}

export async function select(app: App, ...names: string[]): Promise<void> {
  for (const [index, name] of names.entries())
    await featureRow(app, name).click({ modifiers: index ? ['ControlOrMeta'] : [] })
  await settle(app)
}

export async function importFile(app: App, name: string, content: string): Promise<void> {
  await app.open(() => app.menu('File', 'Import…'), app.file(name, content))
  // These formats have no units, so the window asks.
  if (/\.(stl|obj|ply)$/.test(name)) await app.page.getByRole('dialog').getByRole('button', { name: 'Import' }).click()
  if (name.endsWith('.dat')) await button(app, 'Place').click()
  await expect(featureRow(app, name.replace(/\.\w+$/, ''))).toBeVisible()
  await settle(app)
}

/** Exports the selection. */
export async function exportAs(app: App, extension: string): Promise<SavedFile> {
  await settle(app)
  await app.menu('File', 'Export…')
  await field(app, 'Format').selectOption(extension)
  return app.save(() => button(app, 'Export').click())
}

export async function selectedGeometry(app: App): Promise<Exported[]> {
  return JSON.parse((await exportAs(app, 'json')).bytes.toString()).objects
}

/** The number that a labelled row of a panel starts with. */
export async function figure({ page }: App, panel: string, label: string): Promise<number> {
  const row = page.getByRole('region', { name: panel, exact: true }).locator(`dt:text-is("${label}") + dd`)
  return parseFloat((await row.innerText()).replaceAll(',', ''))
}

/** A place in the viewport, from shares of its width and height. */
export async function placeIn({ page }: App, across: number, down: number): Promise<[number, number]> {
  const box = (await page.locator('canvas').boundingBox())!
  return [Math.round(box.x + across * box.width), Math.round(box.y + down * box.height)]
}

/** The places on the screen of the canvas's pixels that are close to a colour. */
export function pixelsOf({ page }: App, colour: string): Promise<[number, number][]> {
  return page.locator('canvas').evaluate((canvas: HTMLCanvasElement, hex) => {
    const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!
    context.drawImage(canvas, 0, 0)
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height)
    const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16))
    const { left, top, width } = canvas.getBoundingClientRect()
    const ratio = width / canvas.width
    const found: [number, number][] = []
    for (let at = 0; at < data.length / 4; at++) {
      if (!wanted.every((part, channel) => Math.abs(data[4 * at + channel] - part) < 14)) continue
      found.push([left + ratio * (at % canvas.width), top + ratio * Math.floor(at / canvas.width)])
    }
    return found
  }, colour)
}

export async function drag({ page }: App, from: [number, number], to: [number, number], release = true): Promise<void> {
  await page.mouse.move(...from)
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 6 })
  if (release) await page.mouse.up()
}
