/** A bounding volume hierarchy of axis-aligned boxes, in flat arrays. Items are known by their index. */

export interface BoxTreeOptions {
  /** The most items in a leaf. Use 1 where an item costs much more to examine than a box. */
  leafSize?: number
  /** The items are points, of three numbers each. */
  points?: boolean
  /** Neighbours in the list are neighbours in space, so it is halved as it stands: a quicker build of a looser tree. */
  inOrder?: boolean
}

/** Below this depth nodes are halved by count, which bounds the depth however the items are spread. */
const SPATIAL_DEPTH = 64

/** The squared distance from a point to the box whose corners start at `low` and `high`. */
function squareToBox(boxes: Float64Array, low: number, high: number, x: number, y: number, z: number): number {
  const dx = x < boxes[low] ? boxes[low] - x : x > boxes[high] ? x - boxes[high] : 0
  const dy = y < boxes[low + 1] ? boxes[low + 1] - y : y > boxes[high + 1] ? y - boxes[high + 1] : 0
  const dz = z < boxes[low + 2] ? boxes[low + 2] - z : z > boxes[high + 2] ? z - boxes[high + 2] : 0
  return dx * dx + dy * dy + dz * dz
}

/** Whether two boxes overlap or touch. Each starts at its index, and its highest corner `up` numbers later. */
const meet = (a: Float64Array, i: number, upA: number, b: Float64Array, j: number, upB: number): boolean =>
  a[i] <= b[j + upB] &&
  b[j] <= a[i + upA] &&
  a[i + 1] <= b[j + upB + 1] &&
  b[j + 1] <= a[i + upA + 1] &&
  a[i + 2] <= b[j + upB + 2] &&
  b[j + 2] <= a[i + upA + 2]

/** Puts first the items whose centres lie in the lower half of their longest extent. Returns where the rest start. */
function partition(order: Int32Array, centres: Float64Array, from: number, to: number): number {
  let axis = 0
  let extent = -1
  let middle = 0
  for (let trial = 0; trial < 3; trial++) {
    let low = centres[3 * from + trial]
    let high = low
    for (let at = 3 * from + 3 + trial; at < 3 * to; at += 3) {
      if (centres[at] < low) low = centres[at]
      else if (centres[at] > high) high = centres[at]
    }
    if (high - low <= extent) continue
    axis = trial
    extent = high - low
    middle = (low + high) / 2
  }
  for (let split = from, last = to - 1; ;) {
    while (split <= last && centres[3 * split + axis] < middle) split++
    while (split <= last && !(centres[3 * last + axis] < middle)) last--
    if (split > last) return split
    const item = order[split]
    order[split] = order[last]
    order[last] = item
    for (let k = 0; k < 3; k++) {
      const value = centres[3 * split + k]
      centres[3 * split + k] = centres[3 * last + k]
      centres[3 * last + k] = value
    }
  }
}

export class BoxTree {
  private readonly items: Float64Array
  /** How far after an item's lowest corner its highest starts: 3, or 0 for a point. */
  private readonly up: number
  private readonly order: Int32Array
  private readonly leafOf: Int32Array
  /** Six numbers a node. Node 0 is the root. */
  private readonly boxes: Float64Array
  /** Three numbers a node: a leaf's range in `order`, or else the first of two children and -1; then the parent. */
  private readonly links: Int32Array
  /** The nodes that `nearest` has yet to open, each with its squared distance: a stack that grows downward. */
  private readonly waiting: Float64Array

  /** `items` holds six finite numbers an item, its lowest corner and then its highest. The tree keeps the array. */
  constructor(items: Float64Array, { leafSize = 6, points = false, inOrder = false }: BoxTreeOptions = {}) {
    const up = (this.up = points ? 0 : 3)
    const count = items.length / (3 + up)
    const order = (this.order = new Int32Array(count))
    const leafOf = (this.leafOf = new Int32Array(count))
    for (let item = 0; item < count; item++) order[item] = item
    // Twice the centres, kept in the order of `order` so that each pass reads memory in sequence.
    const centres = new Float64Array(inOrder ? 0 : 3 * count)
    for (let at = 0, from = 0; at < centres.length; from += up)
      for (let axis = 0; axis < 3; axis++, from++) centres[at++] = items[from] + items[from + up]

    const links = new Int32Array(6 * count + 3)
    let nodes = 1
    let deepest = 0
    const build = (node: number, from: number, to: number, depth: number): void => {
      const isLeaf = to - from <= leafSize
      const child = nodes
      links[3 * node] = isLeaf ? from : child
      links[3 * node + 1] = isLeaf ? to : -1
      if (depth > deepest) deepest = depth
      if (isLeaf) return
      let split = inOrder || depth >= SPATIAL_DEPTH ? from : partition(order, centres, from, to)
      if (split === from || split === to) split = (from + to) >>> 1
      nodes += 2
      links[3 * child + 2] = links[3 * child + 5] = node
      build(child, from, split, depth + 1)
      build(child + 1, split, to, depth + 1)
    }
    build(0, 0, count, 0)

    const boxes = (this.boxes = new Float64Array(6 * nodes))
    for (let node = nodes - 1; node >= 0; node--) {
      const first = links[3 * node]
      const end = links[3 * node + 1]
      for (let at = first; at < end; at++) leafOf[order[at]] = node
      for (let axis = 0; axis < 3; axis++) {
        let low = end < 0 ? Math.min(boxes[6 * first + axis], boxes[6 * first + 6 + axis]) : Infinity
        let high = end < 0 ? Math.max(boxes[6 * first + 3 + axis], boxes[6 * first + 9 + axis]) : -Infinity
        for (let at = first; at < end; at++) {
          low = Math.min(low, items[(3 + up) * order[at] + axis])
          high = Math.max(high, items[(3 + up) * order[at] + up + axis])
        }
        boxes[6 * node + axis] = low
        boxes[6 * node + 3 + axis] = high
      }
    }
    this.items = items
    this.links = leafSize > 1 ? links.slice(0, 3 * nodes) : links
    this.waiting = new Float64Array(4 * deepest + 4)
  }

  /**
   * Visits each item whose box is at a squared distance under `reach` from the point, near ones first. `visit` returns
   * the reach from then on, and must not call `nearest` on this tree. The search starts from the item `hint`, and is
   * quickest if that is near, as the last answer often is.
   */
  nearest(x: number, y: number, z: number, reach: number, visit: (item: number) => number, hint = 0): void {
    const { items, up, order, boxes, links, waiting } = this
    if (order.length === 0) return
    // The hint's leaf and the siblings of its ancestors cover the tree. Those in reach wait, the nearest on top.
    let top = waiting.length >> 1
    let bottom = top
    for (let node = this.leafOf[hint], below = node; ; below = links[3 * below + 2]) {
      const square = squareToBox(boxes, 6 * node, 6 * node + 3, x, y, z)
      if (square < reach) {
        let at = bottom
        for (bottom += 2; at > top && waiting[at - 1] > square; at -= 2) {
          waiting[at] = waiting[at - 2]
          waiting[at + 1] = waiting[at - 1]
        }
        waiting[at] = node
        waiting[at + 1] = square
      }
      if (below === 0) break
      node = ((below - 1) ^ 1) + 1
    }
    while (top < bottom) {
      let node = waiting[top] | 0
      let square = waiting[top + 1]
      top += 2
      while (square < reach && links[3 * node + 1] < 0) {
        const child = links[3 * node]
        const left = squareToBox(boxes, 6 * child, 6 * child + 3, x, y, z)
        const right = squareToBox(boxes, 6 * child + 6, 6 * child + 9, x, y, z)
        node = left <= right ? child : child + 1
        square = left <= right ? left : right
        const farther = left <= right ? right : left
        if (farther >= reach) continue
        waiting[--top] = farther
        waiting[--top] = left <= right ? child + 1 : child
      }
      const first = links[3 * node]
      const end = links[3 * node + 1]
      for (let at = first; at < end && square < reach; at++) {
        const low = (3 + up) * order[at]
        if (end - first === 1 || squareToBox(items, low, low + up, x, y, z) < reach) reach = visit(order[at])
      }
    }
  }

  /** Visits each item that meets a box of six numbers, until `visit` returns true. Returns whether it did. */
  inBox(box: Float64Array, visit: (item: number) => boolean | void, node = 0): boolean {
    const { items, up, order, links } = this
    if (!meet(this.boxes, 6 * node, 3, box, 0, 3)) return false
    const first = links[3 * node]
    const end = links[3 * node + 1]
    for (let at = first; at < end; at++)
      if (meet(items, (3 + up) * order[at], up, box, 0, 3) && visit(order[at])) return true
    return end < 0 && (this.inBox(box, visit, first) || this.inBox(box, visit, first + 1))
  }

  /**
   * Visits each item of this tree with each of `other` whose box meets its own, until `visit` returns true. Returns
   * whether it did. Within one tree, each pair of different items comes once: the lesser first if it was built `inOrder`.
   */
  pairs(visit: (item: number, otherItem: number) => boolean | void, other: BoxTree = this): boolean {
    const { items, up, order, boxes, links } = this
    const girth = (of: Float64Array, at: number): number =>
      of[at + 3] - of[at] + (of[at + 4] - of[at + 1]) + (of[at + 5] - of[at + 2])
    const descend = (a: number, b: number): boolean => {
      if (!meet(boxes, 6 * a, 3, other.boxes, 6 * b, 3)) return false
      const isSame = a === b && other === this
      const firstA = links[3 * a]
      const endA = links[3 * a + 1]
      const firstB = other.links[3 * b]
      const endB = other.links[3 * b + 1]
      if (endA < 0 && isSame)
        return descend(firstA, firstA) || descend(firstA, firstA + 1) || descend(firstA + 1, firstA + 1)
      if (endA < 0 && (endB >= 0 || girth(boxes, 6 * a) >= girth(other.boxes, 6 * b)))
        return descend(firstA, b) || descend(firstA + 1, b)
      if (endB < 0) return descend(a, firstB) || descend(a, firstB + 1)
      for (let i = firstA; i < endA; i++) {
        const at = (3 + up) * order[i]
        if (!meet(items, at, up, other.boxes, 6 * b, 3)) continue
        for (let j = isSame ? i + 1 : firstB; j < endB; j++) {
          const item = other.order[j]
          if (meet(items, at, up, other.items, (3 + other.up) * item, other.up) && visit(order[i], item)) return true
        }
      }
      return false
    }
    return descend(0, 0)
  }
}
