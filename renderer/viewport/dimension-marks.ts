import { useDimensions, type ShownDimension } from '../stores/dimensions.ts'
import { useView } from '../stores/view.ts'
import type { CameraRig, Pixel } from './camera-rig.ts'
import { sceneColours } from './colours.ts'
import { shownFigure } from './dimension-layout.ts'

/** The dimensions that one view shows. Their pixels count from its own corner. */
export interface PaneMarks {
  rig: CameraRig
  corner: Pixel
  marks: (ShownDimension & { path: string; at: Pixel })[]
}

export function dimensionMarks(): PaneMarks[] {
  const view = useView()
  const shown = view.settings.dimensions ? useDimensions().shown : []
  if (shown.length === 0) return []
  void view.moves
  const panes = view.shownPanes()
  return (panes.length > 0 ? panes : [view]).map(({ rig }, index) => ({
    rig,
    corner: { x: (index % 2) * rig.width, y: (index >> 1) * rig.height },
    marks: shown.flatMap((each) =>
      [shownFigure(rig, each.figure) ?? []].flat().map((drawn) => ({ ...each, ...drawn })),
    ),
  }))
}

/** Draws them on a picture of the view, at a scale of one to a CSS pixel. */
export function paintDimensions(context: CanvasRenderingContext2D): void {
  const { ink, background } = sceneColours[useView().theme]
  Object.assign(context, {
    font: `500 12px ${getComputedStyle(document.body).fontFamily}`,
    textAlign: 'center',
    textBaseline: 'middle',
    strokeStyle: ink,
  })
  for (const { rig, corner, marks } of dimensionMarks()) {
    context.save()
    context.translate(corner.x, corner.y)
    context.clip(new Path2D(`M0 0H${rig.width}V${rig.height}H0z`))
    for (const { path, at, text } of marks) {
      context.stroke(new Path2D(path))
      const width = context.measureText(text).width + 8
      context.fillStyle = background
      context.fillRect(at.x - width / 2, at.y - 9, width, 18)
      context.fillStyle = ink
      context.fillText(text, at.x, at.y)
    }
    context.restore()
  }
}
