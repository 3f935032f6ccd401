import type { Vector } from '../../core/geometry/vector.ts'
import { CameraRig } from './camera-rig.ts'

/** One of the four views, in the order top left, top right, bottom left, bottom right. */
export interface Pane {
  rig: CameraRig
  /** The axis at right angles to its construction plane. */
  planeAxis: number
}

export const PERSPECTIVE_PANE = 1

export const standardViews: [label: string, from: Vector, shortcut: string][] = [
  ['Front', [0, -1, 0], '1'],
  ['Back', [0, 1, 0], 'Shift+1'],
  ['Right', [1, 0, 0], '3'],
  ['Left', [-1, 0, 0], 'Shift+3'],
  ['Top', [0, 0, 1], '7'],
  ['Bottom', [0, 0, -1], 'Shift+7'],
  ['Isometric', [1, -1, 1], '0'],
]

/** Top, perspective, front and right, about what one camera shows. */
export function panesAbout(camera: CameraRig): Pane[] {
  return [[0, 0, 1], undefined, [0, -1, 0], [1, 0, 0]].map((from) => {
    const rig = new CameraRig().copy(camera)
    if (from) rig.lookFrom(from as Vector)
    else if (camera.alongAxis !== undefined) rig.lookFrom(new CameraRig().axes[2])
    rig.orthographic = !!from
    return { rig, planeAxis: from?.findIndex((part) => part !== 0) ?? 2 }
  })
}

export function titleOf(rig: CameraRig): string {
  const back = rig.axes[2]
  const facing = standardViews.find(([, from]) => from.every((part, axis) => Math.abs(part - back[axis]) < 1e-9))
  return facing?.[0] ?? (rig.orthographic ? 'Parallel' : 'Perspective')
}

/** The cameras as numbers for a project file, eight each. */
export const packPanes = (panes: Pane[]): number[] =>
  panes.flatMap(({ rig: { state }, planeAxis }) => [
    ...state.position,
    ...state.target,
    Number(state.orthographic),
    planeAxis,
  ])

export function unpackPanes(numbers: unknown): Pane[] | undefined {
  if (!Array.isArray(numbers) || numbers.length !== 32) return undefined
  return [0, 8, 16, 24].map((at) => {
    const rig = new CameraRig()
    const [position, target] = [at, at + 3].map((start) => numbers.slice(start, start + 3) as Vector)
    rig.state = { position, target, orthographic: numbers[at + 6] === 1 }
    return { rig, planeAxis: [0, 1].includes(numbers[at + 7]) ? numbers[at + 7] : 2 }
  })
}
