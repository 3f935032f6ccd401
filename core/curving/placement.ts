/** Puts the nodes of a mesh on their part: edges first, then quadrilaterals, then whatever is inside. */
import { subtract } from '../geometry/vector.ts'
import { cellsAround, placesOf, type Piece } from '../mesh/elements/topology.ts'
import { byDegree, evenNodes, gllNodes, lagrangeTables, mapGrid, onEveryAxis } from '../numeric/tensor-grid.ts'
import type { Task } from '../task/task.ts'
import type { Bound } from './bind-mesh.ts'
import { leastDistance, type Term } from './least-distance.ts'
import { edgeSampling, interiorSampling, wholeSampling, type Sampling } from './sampling.ts'
import { bendLayers } from './layers.ts'
import type { Nodes } from './nodes.ts'
import { Feet, type Target } from './targets.ts'

export const curvingMethods = ['l2', 'classical'] as const
export type CurvingMethod = (typeof curvingMethods)[number]

/** The slope of the nodes' displacement that is worth a factor √e in the error. */
export const SLIDE = 0.2

export const toEven = byDegree((degree) => lagrangeTables(gllNodes(degree), evenNodes(degree)).values)
const fromEven = byDegree((degree) => lagrangeTables(evenNodes(degree), gllNodes(degree)).values)

/** The share of the quadrilaterals, or at least the number, that are fitted again with their neighbours. */
const POLISHED = { share: 0.06, least: 24 }

/** Each piece's last fit, so that a second placement repeats only those whose start or slide has changed. */
export type KnownFits = Map<Piece, { start: Float64Array; slide: number; points: Float64Array; error: number }>

export class Placement {
  /** The mean square distance of each fitted quadrilateral. */
  private readonly errors = new Map<Piece, number>()

  /** `freedoms` holds the share of the slide that each cell can bear; 1 if it is absent. */
  constructor(
    readonly nodes: Nodes,
    readonly bound: Bound,
    private readonly method: CurvingMethod,
    private readonly freedoms: Map<Piece, number>,
    private readonly negligible: number,
    private readonly fits: KnownFits = new Map(),
  ) {}

  placeAll([, edges, facets, hexahedra]: Piece[][], task: Task<unknown>): void {
    const { targets } = this.bound
    const isFree = (piece: Piece): boolean => !targets.has(piece)
    const isOnCurve = (piece: Piece): boolean => targets.get(piece)?.isCurve === true
    let done = 0
    const placed = (pieces: Piece[]): Piece[] => {
      for (const piece of pieces) {
        this.place(piece, SLIDE, true)
        if (!isFree(piece)) task.progress(++done / targets.size, 'Curving')
      }
      return pieces
    }
    bendLayers(this.nodes, placed(edges.filter(isOnCurve)), (edge) => !isOnCurve(edge))
    placed(edges.filter((edge) => !isFree(edge) && !isOnCurve(edge)))
    const onFaces = placed(facets.filter((facet) => !isFree(facet)))
    this.polish()
    bendLayers(
      this.nodes,
      edges.filter((edge) => !isFree(edge)),
      isFree,
    )
    placed(edges.filter(isFree))
    bendLayers(this.nodes, onFaces, isFree)
    placed([...facets.filter(isFree), ...hexahedra])
  }

  /** Blends a piece from its sides and its bulge, and fits it to its target if it has one. */
  place(piece: Piece, slide: number, isFirst = false): void {
    const { nodes, method, negligible } = this
    const [{ degree }, { dimension }, target] = [nodes, piece, this.bound.targets.get(piece)]
    nodes.blend(piece)
    if (!target || degree === 1) return
    if (method === 'classical') {
      const even = mapGrid(onEveryAxis(toEven(degree), dimension), nodes.pointsOf(piece))
      const projected = this.projected(piece, even, target, isFirst ? evenNodes(degree) : undefined)
      return nodes.setInner(piece, mapGrid(onEveryAxis(fromEven(degree), dimension), projected))
    }
    const start = this.projected(piece, nodes.pointsOf(piece), target, isFirst ? gllNodes(degree) : undefined)
    const sampling = (dimension === 1 ? edgeSampling : interiorSampling)(degree)
    const term = this.termOf(piece, start, sampling, Int32Array.from(sampling.places.keys()), slide)
    const known = this.fits.get(piece)
    const isKnown = known?.slide === term.slide && known.start.every((value, at) => value === start[at])
    const { points, error } = isKnown ? known : leastDistance([term], negligible)[0]
    this.fits.set(piece, { start, slide: term.slide, points, error })
    nodes.setInner(piece, points)
    if (dimension === 2) this.errors.set(piece, error)
  }

  /** An edge that was fitted alone may not suit the quadrilaterals beside it. The worst are fitted again, edges and all. */
  private polish(): void {
    const { nodes, errors, bound, negligible } = this
    const count = Math.min(errors.size, Math.max(POLISHED.least, POLISHED.share * errors.size))
    for (let [left, batch] = [count, Math.ceil(count / 4)]; left > 0; left -= batch) {
      const worst = [...errors].sort((a, b) => b[1] - a[1]).slice(0, batch)
      for (const [facet] of worst) {
        if (errors.get(facet)! <= Math.max(worst[worst.length - 1][1] / 4, 1e4 * negligible ** 2)) continue
        const edges = facet.sides.filter((edge) => !bound.targets.get(edge)!.isCurve)
        const facets = [...new Set([facet, ...edges.flatMap(({ parents }) => parents)])].filter((each) =>
          errors.has(each),
        )
        const moving = [...facets, ...edges].flatMap((piece) =>
          placesOf(nodes.degree, piece.dimension).inner.map((place) => piece.nodes[place]),
        )
        const terms = facets.map((each) => {
          const numbers = Int32Array.from(each.nodes, (node) => moving.indexOf(node))
          return this.termOf(each, nodes.pointsOf(each), wholeSampling(nodes.degree), numbers, SLIDE)
        })
        leastDistance(terms, negligible).forEach(({ points, error }, k) => {
          nodes.setAll(facets[k], points)
          errors.set(facets[k], error)
        })
      }
    }
  }

  private termOf(piece: Piece, start: Float64Array, sampling: Sampling, moving: Int32Array, slide: number): Term {
    const feet = new Feet(this.bound.targets.get(piece)!, this.nodes.originOf(piece))
    return { start, sampling, moving, feet, slide: slide * this.roomOf(piece) }
  }

  /** The points with the inner ones on the target. On a curve they are spread by length to `places`, if given. */
  private projected(piece: Piece, points: Float64Array, target: Target, places?: Float64Array): Float64Array {
    const origin = this.nodes.originOf(piece)
    const { along } = target
    const feet =
      along && places
        ? Array.from(places, (x) => along((x + 1) / 2))
        : new Feet(target, origin).projections(points).map(({ point }) => point)
    for (const place of placesOf(this.nodes.degree, piece.dimension).inner)
      points.set(subtract(feet[place], origin), 3 * place)
    return points
  }

  /** Half the length over which a piece may slide. An edge inside a face can also move sideways, into its neighbours. */
  private roomOf(piece: Piece): number {
    const { nodes, bound } = this
    const facets = piece.dimension === 2 ? [piece] : piece.parents.filter((facet) => bound.targets.has(facet))
    const widths = bound.targets.get(piece)?.isCurve
      ? []
      : facets.flatMap((facet) => [nodes.widthOf(facet, 0), nodes.widthOf(facet, 1)])
    const freedom = Math.min(...cellsAround(piece).map((cell) => this.freedoms.get(cell) ?? 1))
    return (freedom * Math.min(nodes.widthOf(piece, 0), ...widths)) / 2
  }
}
