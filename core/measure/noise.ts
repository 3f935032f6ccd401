/** The noise in an ordered list of points, told from its shape by fourth differences. */

/** The most places at which the list is looked at. */
const PLACES = 1500
/** Enough to tell that a list is clean. */
const FEW_PLACES = 100
const EVEN_WEIGHTS = [1, -4, 6, -4, 1]
/** The median distance of a normal scatter, as a share of its rms: 0.67 in a plane and 0.83 in space. */
export const MEDIAN_SHARE = 0.7

/** Sorts its argument. */
export const medianOf = (values: Float64Array): number => values.sort()[values.length >> 1] ?? 0

/**
 * How far five points, `stride` apart in the list, typically are from one cubic over their chord, scaled so that white
 * noise gives its own rms. `step` is the typical distance between them. In a list short enough to be seen at every
 * place, `flips` is how often the difference reverses from one to the next: 0.8 for noise, and near 0 for a smooth shape.
 * `disorder` is the share of the places at which the five do not advance along their chord.
 */
export function roughnessOf(
  points: Float64Array,
  dimension: number,
  stride = 1,
  most = PLACES,
): { height: number; step: number; flips: number; disorder: number } {
  const room = Math.max(0, points.length / dimension - 4 * stride)
  const places = Math.min(most, room)
  const [heights, steps] = [new Float64Array(places), new Float64Array(places)]
  const [axis, along, sum] = [new Float64Array(dimension), new Float64Array(5), new Float64Array(dimension)]
  const before = new Float64Array(dimension)
  let [flips, disordered] = [0, 0]
  const jump = dimension * stride
  for (let place = 0; place < places; place++) {
    const first = dimension * Math.floor((place * room) / places)
    let length = 0
    for (let k = 0; k < dimension; k++) length += (axis[k] = points[first + 4 * jump + k] - points[first + k]) ** 2
    let isOrdered = length > 0
    for (let j = 1; j < 5; j++) {
      along[j] = 0
      for (let k = 0; k < dimension; k++)
        along[j] += ((points[first + j * jump + k] - points[first + k]) * axis[k]) / length
      isOrdered &&= along[j] > along[j - 1] + 1e-9
    }
    if (!isOrdered) disordered++
    let [squares, lean, height] = [0, 0, 0]
    sum.fill(0)
    for (let j = 0; j < 5; j++) {
      let weight = isOrdered ? 1 : EVEN_WEIGHTS[j]
      for (let other = 0; isOrdered && other < 5; other++) if (other !== j) weight /= along[j] - along[other]
      squares += weight * weight
      for (let k = 0; k < dimension; k++) sum[k] += weight * (points[first + j * jump + k] - points[first + k])
    }
    for (let k = 0; k < dimension; k++) lean += (sum[k] * axis[k]) / (length || 1)
    for (let k = 0; k < dimension; k++) height += (sum[k] -= lean * axis[k]) ** 2
    let agreement = 0
    for (let k = 0; k < dimension; k++) {
      agreement += sum[k] * before[k]
      before[k] = sum[k]
    }
    if (agreement < 0) flips++
    heights[place] = Math.sqrt(height / squares)
    steps[place] = Math.sqrt(length) / 4
  }
  return {
    height: medianOf(heights) / MEDIAN_SHARE,
    step: medianOf(steps),
    flips: flips / Math.max(1, places - 1),
    disorder: disordered / Math.max(1, places),
  }
}

/**
 * The least stride at which the points mostly advance. Below it their chords follow the noise, and so hide any that lies
 * along one axis, as a dense profile's does.
 */
function orderedStride(points: Float64Array, dimension: number): number {
  let stride = 1
  while (points.length / dimension >= 96 * stride && roughnessOf(points, dimension, stride).disorder > 0.4) stride *= 2
  return stride
}

function noiseAt(points: Float64Array, dimension: number, stride: number): number {
  const count = points.length / dimension / stride
  if (count < 24) return 0
  const [{ height, step }, doubled] = [1, 2].map((times) => roughnessOf(points, dimension, times * stride))
  if (doubled.height > 1.7 * height) return 0
  const wider = [doubled, ...[3, 4].map((times) => roughnessOf(points, dimension, times * stride))]
  if (wider.some((each) => each.height < 0.4 * height)) return 0
  // Scatter as large as the steps may be the shape itself, as in a floor plan. That goes on growing with the stride.
  return height < 0.15 * step || (count >= 48 && wider[2].height < 1.5 * height) ? height : 0
}

/**
 * The rms distance by which the points scatter about a smooth curve, or 0 if they show no such scatter. Noise is as
 * rough at every stride. A smooth shape grows 16-fold as the stride doubles, a coastline twofold, and teeth vanish at
 * their period.
 */
export function noiseOf(points: Float64Array, dimension = 3): number {
  const [fine, coarse] = [1, 2].map((stride) => roughnessOf(points, dimension, stride, FEW_PLACES))
  if (fine.disorder === 0 && coarse.height > 6 * fine.height) return 0
  const [near, stride] = [noiseAt(points, dimension, 1), orderedStride(points, dimension)]
  const far = stride > 1 ? noiseAt(points, dimension, stride) : 0
  return far > 1.3 * near ? far : near
}

/** The rms scatter of points that are known to be noisy. */
export const scatterOf = (points: Float64Array): number => Math.max(roughnessOf(points, 3).height, noiseOf(points))
