/** Where two lie together, the earlier kind names the snap. */
export const snapKinds = ['end', 'intersection', 'centre', 'middle', 'quadrant'] as const

/** Exact points to snap to. Snap i is of the kind `snapKinds[kinds[i]]`, and belongs to the shape `owners[i]`. */
export interface Snaps {
  points: Float64Array
  kinds: Uint8Array
  owners: Uint32Array
}
