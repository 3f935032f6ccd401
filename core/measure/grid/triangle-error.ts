/**
 * The largest size over a triangle of the quadratic that vanishes at its corners, given its values at the middles of
 * the three sides. It is at one of those, or at the stationary point if that is inside.
 */
export function triangleError(a: number, b: number, c: number): number {
  const sides = Math.max(Math.abs(a), Math.abs(b), Math.abs(c))
  const wa = a * (b + c - a)
  const wb = b * (c + a - b)
  const wc = c * (a + b - c)
  return wa > 0 && wb > 0 && wc > 0 ? Math.max(sides, Math.abs((4 * a * b * c) / (wa + wb + wc))) : sides
}
