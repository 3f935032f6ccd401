/** Drawings and a scan to handle, and the hands: the gumball, boxes and the layers panel. */
import { compose, mapPoints } from '../core/geometry/affine.ts'
import { rotation, translation } from '../core/geometry/transform.ts'
import { drag, featureRow, placeIn, settle } from './actions.ts'
import { expect, type App } from './fixture.ts'

/** A DXF of `side` by `side` outlines, 10 apart: by turns a circle on the layer Holes, and a quadrilateral on Slots. */
export function gridDrawing(side: number, isRound = (i: number, j: number) => (i + j) % 2 === 1): string {
  const entities = Array.from({ length: side * side }, (_, at) => {
    const [i, j] = [Math.floor(at / side), at % side]
    const point = (x: number, y: number) => `10\n${10 * i + x}\n20\n${10 * j + y}`
    if (isRound(i, j)) return `0\nCIRCLE\n8\nHoles\n${point(3, 3)}\n40\n3`
    return `0\nLWPOLYLINE\n8\nSlots\n90\n4\n70\n1\n${point(0, 0)}\n${point(6, 0)}\n${point(6, 5)}\n${point(0, 6)}`
  })
  return ['0\nSECTION\n2\nENTITIES', ...entities, '0\nENDSEC\n0\nEOF\n'].join('\n')
}

export async function dropDrawing(app: App, content: string): Promise<void> {
  await app.drop(app.file('plan.dxf', content))
  await expect(featureRow(app, 'plan')).toBeVisible({ timeout: 120_000 })
  await settle(app)
}

/** Where a handle of the gumball is, by its name: "Move along X", "Rotate about Z". */
export async function handle({ page }: App, name: string): Promise<[number, number]> {
  const { x, y, width, height } = (await page.locator(`[data-handle="${name}"]`).boundingBox())!
  return [x + width / 2, y + height / 2]
}

export async function typeInto(app: App, name: string, text: string): Promise<void> {
  await app.page.mouse.click(...(await handle(app, name)))
  await expect(app.page.getByRole('textbox', { name })).toBeFocused()
  await app.page.keyboard.type(`${text}\n`)
  await settle(app)
}

/** Drags a box between two places, given as shares of the view. */
export async function box(app: App, from: [number, number], to: [number, number]): Promise<void> {
  await drag(app, await placeIn(app, ...from), await placeIn(app, ...to))
  await settle(app)
}

export async function selectedCount({ page }: App): Promise<number> {
  const text = await page.getByRole('contentinfo').innerText()
  return Number(/([\d,]+) objects? selected/.exec(text)?.[1].replaceAll(',', '') ?? 0)
}

/**
 * A block of 60 by 40 by 20 as OBJ, turned and moved. Its top has a bump 0.5 high and a dent 0.3 deep, and its bottom a
 * hole. Its six sides are not welded.
 */
export function blockScan(): string {
  const size = [60, 40, 20]
  const pose = compose(translation([90, 20, 15]), rotation([1, 2, 3], 25))
  const bell = (x: number, y: number) => Math.max(0, 1 - (x * x + y * y) / 64) ** 2
  const lines: string[] = []
  let count = 0
  for (let side = 0; side < 6; side++) {
    const [w, u, v] = [0, 1, 2].map((step) => (side + step) % 3)
    for (let cell = 0; cell < (size[u] * size[v]) / 4; cell++) {
      const [i, j] = [cell % (size[u] / 2), Math.floor(cell / (size[u] / 2))]
      if (side === 2 && Math.abs(i - 15) < 2 && Math.abs(j - 10) < 2) continue
      for (const [di, dj] of [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ]) {
        const point = new Float64Array(3)
        ;[point[u], point[v], point[w]] = [2 * (i + di), 2 * (j + dj), side < 3 ? 0 : size[w]]
        if (side === 5) point[2] += 0.5 * bell(point[0] - 16, point[1] - 20) - 0.3 * bell(point[0] - 44, point[1] - 20)
        lines.push(`v ${mapPoints(pose, point).join(' ')}`)
      }
      lines.push(`f ${(side < 3 ? [4, 3, 2, 1] : [1, 2, 3, 4]).map((corner) => count + corner).join(' ')}`)
      count += 4
    }
  }
  return `${lines.join('\n')}\n`
}
