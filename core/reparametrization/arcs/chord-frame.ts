/**
 * An arc seen from its chord, which runs from (−h, 0) to (h, 0). The arc turns left by 2α. No centre is formed, so a
 * line, with α = 0, is no special case.
 */
export class ChordFrame {
  h = 0
  half = 0
  cos = 1
  sin = 0
  /** The chord's direction. */
  ux = 1
  uy = 0
  /** The last point that was placed. */
  x = 0
  y = 0
  private mx = 0
  private my = 0

  setChord(x0: number, y0: number, x1: number, y1: number): this {
    this.h = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2) / 2
    this.ux = (x1 - x0) / (2 * this.h)
    this.uy = (y1 - y0) / (2 * this.h)
    this.mx = (x0 + x1) / 2
    this.my = (y0 + y1) / 2
    return this
  }

  setHalfTurn(half: number): this {
    this.half = half
    this.cos = Math.cos(half)
    this.sin = Math.sin(half)
    return this
  }

  place(x: number, y: number): this {
    this.x = (x - this.mx) * this.ux + (y - this.my) * this.uy
    this.y = (y - this.my) * this.ux - (x - this.mx) * this.uy
    return this
  }

  /** The point's power about the circle on the chord, over the chord's length. */
  power(): number {
    return (this.x * this.x + this.y * this.y - this.h * this.h) / (2 * this.h)
  }

  /** The point's distance to the left of the circle, to first order. */
  offset(): number {
    return this.y * this.cos - this.power() * this.sin
  }

  /** Where the point's foot is: from −1 at the start to 1 at the end. */
  position(): number {
    const curvature = this.sin / this.h
    return Math.abs(this.half) < 1e-6
      ? this.x / this.h
      : Math.atan2(curvature * this.x, this.cos - curvature * this.y) / this.half
  }

  length(): number {
    return 2 * this.h * (this.half === 0 ? 1 : this.half / this.sin)
  }

  /** The point of the arc at a position. */
  pointAt(position: number): [number, number] {
    const { h, half, sin, ux, uy } = this
    const x = half === 0 ? h * position : (h * Math.sin(half * position)) / sin
    const y =
      half === 0 ? 0 : (-2 * h * Math.sin((half * (1 + position)) / 2) * Math.sin((half * (1 - position)) / 2)) / sin
    return [this.mx + x * ux - y * uy, this.my + x * uy + y * ux]
  }
}

/** The same angle between −π and π. */
export const wrapped = (angle: number): number => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI))

/** The most that half an arc may turn. Beyond it the chord says too little. */
export const MOST_HALF_TURN = 0.95 * Math.PI
