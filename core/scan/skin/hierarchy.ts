/**
 * A subdivision surface whose finer levels have moved only here and there, and its exact form as one B-spline for each
 * face of the layout. A face gets the knots of the cells that moved in it, and no others.
 */
import type { BSplineSurface } from '../../geometry/shapes.ts'
import { bicubicFrame, isUnfolded, type Bicubic } from '../fit/bicubic.ts'
import { cubicKnots, interpolate } from '../fit/interpolate.ts'
import { CORNER_U, CORNER_V, type Patchwork, type Place } from '../fit/patchwork.ts'
import { capOf } from './cap.ts'
import { descend, fanOf, isRegular, patchworkOf, subdivide, type QuadMesh } from './quad-mesh.ts'

interface Level {
  mesh: QuadMesh
  net: Patchwork
  /** The cells that the fit has moved at this level. */
  moved: Set<number>
}

interface Cap {
  level: number
  quarters: Bicubic[]
}

const [frame, other] = [new Float64Array(12), new Float64Array(12)]

/** The parameters (u, v) of a face as seen from its corner k, along side k and inward. */
function fromCorner(k: number, u: number, v: number): [number, number] {
  const [s, t] = [CORNER_U[k] ? 1 - u : u, CORNER_V[k] ? 1 - v : v]
  return k & 1 ? [t, s] : [s, t]
}

export class Hierarchy {
  private readonly levels: Level[] = []
  /** The fans of the layout's irregular vertices. */
  private readonly fans: number[][]

  constructor(readonly layout: QuadMesh) {
    this.levels.push({ mesh: layout, net: patchworkOf(layout), moved: new Set() })
    const leaving = new Map(Array.from(layout.quads, (vertex, side) => [vertex, side]))
    this.fans = [...leaving.values()].map((side) => fanOf(layout, side)).filter((fan) => !isRegular(layout, fan))
  }

  get depth(): number {
    return this.levels.length - 1
  }

  get finest(): Level {
    return this.levels[this.depth]
  }

  /** Adds a level, and carries places down to it. */
  deepen(places: Iterable<Place>): void {
    const mesh = subdivide(this.finest.mesh)
    this.levels.push({ mesh, net: patchworkOf(mesh), moved: new Set() })
    for (const place of places) descend(place)
  }

  /** The place on the finest level of a point of a face. */
  placeOf(face: number, u: number, v: number): Place {
    const place = { cell: face, u, v }
    for (let level = 0; level < this.depth; level++) descend(place)
    return place
  }

  /** Frees the control points of some of the finest cells, and finds all the cells that those bear on. */
  regionAbout(places: { cell: number; distance: number }[]): { cells: number[]; isFree(control: number): boolean } {
    const { mesh, net } = this.finest
    const { quads } = mesh
    const free = new Uint8Array(mesh.points.length / 3)
    // To move by several times their width without a kink, cells must take more of their neighbours along.
    const reaches = new Map<number, number>()
    const spread = (cell: number, reach: number): void => {
      if (cell < 0 || reach <= (reaches.get(cell) ?? -1)) return
      reaches.set(cell, reach)
      const width = Math.sqrt(net.frame({ cell, u: 0.5, v: 0.5 }, frame))
      for (let side = 4 * cell; side < 4 * cell + 4 && reach > width; side++)
        spread(mesh.twin[side] >> 2, reach - Math.max(width, reach / 4))
    }
    for (const { cell, distance } of places) spread(cell, 2 * distance)
    for (const cell of reaches.keys()) for (const control of net.stencil(cell).controls) free[control] = 1
    const touches = (marks: Uint8Array, at: number): number =>
      marks[quads[at]] | marks[quads[at + 1]] | marks[quads[at + 2]] | marks[quads[at + 3]]
    const near = new Uint8Array(free.length)
    for (let at = 0; at < quads.length; at += 4)
      if (touches(free, at)) for (let k = 0; k < 4; k++) near[quads[at + k]] = 1
    const reached: number[] = []
    for (let at = 0; at < quads.length; at += 4) {
      if (touches(near, at) && net.stencil(at / 4).controls.some((control) => free[control])) reached.push(at / 4)
    }
    return { cells: reached, isFree: (control) => free[control] === 1 }
  }

  /** The faces, each within about `slack` of the finest level, and equal to it away from irregular vertices. */
  faces(slack: number): BSplineSurface[] {
    const detailed = this.levels.map(() => new Set<number>())
    for (let level = this.depth; level > 0; level--)
      for (const cell of [...this.levels[level].moved, ...detailed[level]]) detailed[level - 1].add(cell >> 2)
    const caps = new Map(this.fans.flatMap((fan) => this.capsOf(fan, detailed, slack)))
    const knots = Array.from({ length: this.layout.quads.length / 4 }, () =>
      [0, 1].map(() => new Map<number, number>()),
    )
    const addKnot = (face: number, direction: number, knot: number, repeats = 1): void => {
      if (knot > 0 && knot < 1)
        knots[face][direction].set(knot, Math.max(repeats, knots[face][direction].get(knot) ?? 0))
    }
    this.levels.forEach(({ moved }, level) => {
      for (const cell of moved) {
        ;[CORNER_U, CORNER_V].forEach((offsets, direction) => {
          let index = 0
          for (let digit = level - 1; digit >= 0; digit--) index = 2 * index + offsets[(cell >> (2 * digit)) & 3]
          for (const end of [index, index + 1]) addKnot(cell >> (2 * level), direction, end / 2 ** level)
        })
      }
    })
    for (const [side, { level }] of caps) {
      ;[CORNER_U, CORNER_V].forEach((offsets, direction) => {
        for (let ring = 1; ring <= level + 1; ring++)
          addKnot(side >> 2, direction, Math.abs(offsets[side & 3] - 2 ** -ring), ring >= level ? 2 : 1)
      })
    }
    return knots.map((both, face) => {
      const [u, v] = both.map((repeats) =>
        cubicKnots([...repeats].flatMap(([knot, count]) => new Array<number>(count).fill(knot)).sort((a, b) => a - b)),
      )
      return interpolate([u, v], (s, t) => {
        const k = t < 0.5 ? +(s >= 0.5) : 3 - +(s >= 0.5)
        const cap = caps.get(4 * face + k)
        if (!cap || !capFrame(cap, ...fromCorner(k, s, t), frame))
          this.finest.net.frame(this.placeOf(face, s, t), frame)
        return frame
      })
    })
  }

  /** The widest cap about a vertex that covers nothing finer, is unfolded, and keeps near the finest level. */
  private capsOf(fan: number[], detailed: Set<number>[], slack: number): [number, Cap][] {
    const sideAt = (side: number, level: number): number =>
      level === 0 ? side : 4 * sideAt(side, level - 1) + (side & 3)
    for (let level = 1; ; level++) {
      if (fan.some((side) => detailed[level].has(sideAt(side, level) >> 2))) continue
      const { mesh, net } = this.levels[level]
      const caps = capOf(
        mesh,
        net,
        fan.map((side) => sideAt(side, level)),
      ).map((quarters): Cap => ({ level, quarters }))
      const isClose = (cap: Cap, at: number): boolean =>
        [0, 0.25, 0.5, 0.75].every((s, _, shares) =>
          shares.every((t) => {
            const [k, width] = [fan[at] & 3, 2 ** -level]
            const [u, v] = [CORNER_U[k] ? 1 - s * width : s * width, CORNER_V[k] ? 1 - t * width : t * width]
            capFrame(cap, ...fromCorner(k, u, v), frame)
            this.finest.net.frame(this.placeOf(fan[at] >> 2, u, v), other)
            return (
              Math.abs([0, 1, 2].reduce((sum, axis) => sum + (frame[axis] - other[axis]) * other[9 + axis], 0)) <= slack
            )
          }),
        )
      const isGood = (cap: Cap, at: number): boolean => isClose(cap, at) && cap.quarters.every((net) => isUnfolded(net))
      if (level === this.depth || caps.every(isGood)) return caps.map((cap, at) => [fan[at], cap])
    }
  }
}

/** Evaluates a cap at the parameters of its face, as seen from its corner. False if they are outside it. */
function capFrame({ level, quarters }: Cap, s: number, t: number, out: Float64Array): boolean {
  const [u, v] = [s * 2 ** (level + 1), t * 2 ** (level + 1)]
  if (u >= 2 || v >= 2) return false
  bicubicFrame(quarters[2 * Math.floor(u) + Math.floor(v)], u % 1, v % 1, out)
  return true
}
