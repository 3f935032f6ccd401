/** Groups of unknowns, each coupled among themselves: group g is columns[starts[g]…starts[g + 1]). A negative column is none. */
export interface Groups {
  columns: Int32Array
  starts: Int32Array
}

/** A part this small is not cut again. */
const LEAF = 24

/**
 * A fill-reducing order, by George and Liu's automatic nested dissection: the narrowest middle level of a breadth-first
 * search from a far unknown cuts each part in two, and is eliminated after both halves. Gives the unknowns in order, and
 * the bounds in that list of the leaves and separators.
 */
export function nestedDissection(size: number, { columns, starts }: Groups): { order: Int32Array; bounds: number[] } {
  const firstGroup = new Int32Array(size + 2)
  for (const column of columns) if (column >= 0) firstGroup[column + 2]++
  for (let unknown = 0; unknown < size; unknown++) firstGroup[unknown + 2] += firstGroup[unknown + 1]
  const groupsOf = new Int32Array(firstGroup[size + 1])
  for (let group = 0; group + 1 < starts.length; group++) {
    for (let at = starts[group]; at < starts[group + 1]; at++)
      if (columns[at] >= 0) groupsOf[firstGroup[columns[at] + 1]++] = group
  }
  // Each search marks what it meets with a new stamp. A separator's stamp is for ever.
  const [met, groupMet, queue] = [new Int32Array(size), new Int32Array(starts.length), new Int32Array(size)]
  const REMOVED = 2 ** 31 - 1
  let stamp = 0

  /** Leaves the root's component in `queue`, and gives the bounds of its levels. */
  function search(root: number): number[] {
    const levels = [0]
    met[(queue[0] = root)] = ++stamp
    for (let head = 0, tail = 1; head < tail; head++) {
      if (head === levels[levels.length - 1]) levels.push(tail)
      for (let k = firstGroup[queue[head]]; k < firstGroup[queue[head] + 1]; k++) {
        const group = groupsOf[k]
        if (groupMet[group] === stamp) continue
        groupMet[group] = stamp
        for (let at = starts[group]; at < starts[group + 1]; at++)
          if (columns[at] >= 0 && met[columns[at]] < stamp) met[(queue[tail++] = columns[at])] = stamp
      }
    }
    return levels
  }

  const order = new Int32Array(size)
  const bounds = [size]
  function remove(unknowns: Int32Array): void {
    if (unknowns.length === 0) return
    for (const unknown of unknowns) met[unknown] = REMOVED
    bounds.push(bounds[bounds.length - 1] - unknowns.length)
    order.set(unknowns, bounds[bounds.length - 1])
  }

  // An unknown that is coupled to a large share of the rest would leave no levels to cut at, so it goes last.
  const all = order.map((_, unknown) => unknown)
  const crowded = Math.max(10 * Math.sqrt(size), (20 * groupsOf.length) / size)
  remove(all.filter((unknown) => firstGroup[unknown + 1] - firstGroup[unknown] > crowded))
  const roots = Array.from(all)
  for (let root = roots.pop(); root !== undefined; root = roots.pop()) {
    if (met[root] === REMOVED) continue
    let levels = search(root)
    const count = levels[levels.length - 1]
    if (count > LEAF) levels = search(queue[count - 1])
    let [cut, least] = [0, Infinity]
    for (let level = 1; count > LEAF && level + 2 < levels.length; level++) {
      const cost = (levels[level + 1] - levels[level]) / (levels[level] * (count - levels[level + 1]))
      if (cost < least) [cut, least] = [level, cost]
    }
    // Every part that the cut leaves holds the root, or an unknown of the next level.
    if (cut) for (let at = levels[cut + 1]; at < levels[cut + 2]; at++) roots.push(queue[at])
    if (cut) roots.push(queue[0])
    remove(cut ? queue.subarray(levels[cut], levels[cut + 1]) : queue.subarray(0, count))
  }
  return { order, bounds: bounds.reverse() }
}
