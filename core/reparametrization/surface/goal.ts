/** The goal of a surface fit is its method and what it must reach. */
export const surfaceMethodNames = [
  'classical',
  'chord',
  'arc-length',
  'equal-tangents-boundary',
  'equal-tangents',
  'l2',
] as const

export type SurfaceMethodName = (typeof surfaceMethodNames)[number]

/** What every edge and patch of one fit is asked for. Plain data. */
export interface Goal {
  method: SurfaceMethodName
  /** An error that is good enough; 0 for the least that can be found. */
  target: number
  /** The user's floor on min J / max J. */
  minJacobian?: number
}

/** Whether the method searches, and so climbs from lower degrees. */
export const isSearching = (method: SurfaceMethodName): boolean =>
  method === 'l2' || method.startsWith('equal-tangents')
