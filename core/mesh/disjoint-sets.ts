/** A partition of 0 … count − 1. The root of a set is its least member. */
export class DisjointSets {
  private readonly parent: Uint32Array

  constructor(count: number) {
    this.parent = new Uint32Array(count)
    for (let member = 0; member < count; member++) this.parent[member] = member
  }

  root(member: number): number {
    const { parent } = this
    while (parent[member] !== member) member = parent[member] = parent[parent[member]]
    return member
  }

  join(a: number, b: number): void {
    const rootA = this.root(a)
    const rootB = this.root(b)
    this.parent[Math.max(rootA, rootB)] = Math.min(rootA, rootB)
  }
}
