import type { Mesh } from '../geometry/shapes.ts'

const key = new Float64Array(3)
const keyWords = new Int32Array(key.buffer)

function hashOf(x: number, y: number, z: number): number {
  // Adding zero turns −0 into 0.
  key[0] = x + 0
  key[1] = y + 0
  key[2] = z + 0
  let hash = 0
  for (let word = 0; word < 6; word++) {
    hash = Math.imul(hash ^ keyWords[word], 0x9e3779b1)
    hash ^= hash >>> 15
  }
  return hash
}

/** Numbers distinct points in order of first appearance, in constant time for each. */
export class Welder {
  private count = 0
  private store: Float64Array
  /** A hash table. A slot holds the number of a point plus one, or zero. */
  private slots = new Uint32Array(0)

  /** A good guess at the count of distinct points saves time and memory. */
  constructor(expected: number) {
    this.store = new Float64Array(3 * Math.ceil(expected))
    this.fillSlots()
  }

  indexOf(x: number, y: number, z: number): number {
    let slot = this.slotOf(x, y, z)
    if (this.slots[slot] !== 0) return this.slots[slot] - 1
    const at = 3 * this.count
    if (at === this.store.length) {
      const earlier = this.store
      this.store = new Float64Array(2 * at + 3)
      this.store.set(earlier)
      this.fillSlots()
      slot = this.slotOf(x, y, z)
    }
    this.store[at] = x
    this.store[at + 1] = y
    this.store[at + 2] = z
    return (this.slots[slot] = ++this.count) - 1
  }

  positions(): Float64Array {
    return 3 * this.count < this.store.length ? this.store.slice(0, 3 * this.count) : this.store
  }

  /** The slot that holds a point, or else the empty one where it belongs. */
  private slotOf(x: number, y: number, z: number): number {
    const { slots, store } = this
    const mask = slots.length - 1
    let slot = hashOf(x, y, z) & mask
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1)
      if (store[at] === x && store[at + 1] === y && store[at + 2] === z) break
    }
    return slot
  }

  private fillSlots(): void {
    const { store } = this
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(store.length / 2 + 2)))
    for (let at = 0; at < 3 * this.count; at += 3) {
      this.slots[this.slotOf(store[at], store[at + 1], store[at + 2])] = at / 3 + 1
    }
  }
}

/** The same triangles, in the same order, with one vertex for each distinct position, and each given vertex's index. */
export function weld(mesh: Mesh): { mesh: Mesh; indexOf: Uint32Array } {
  const given = mesh.positions
  const indexOf = new Uint32Array(given.length / 3)
  const welder = new Welder(indexOf.length)
  for (let at = 0; at < given.length; at += 3) indexOf[at / 3] = welder.indexOf(given[at], given[at + 1], given[at + 2])
  const positions = welder.positions()
  if (positions.length === given.length) return { mesh, indexOf }
  return { mesh: { type: 'mesh', positions, triangles: mesh.triangles.map((vertex) => indexOf[vertex]) }, indexOf }
}
