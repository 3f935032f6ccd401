/** The types of number in binary files. */
export interface Scalar {
  size: number
  get(view: DataView, at: number, littleEndian: boolean): number
}

export const scalars = {
  int8: { size: 1, get: (view, at) => view.getInt8(at) },
  uint8: { size: 1, get: (view, at) => view.getUint8(at) },
  int16: { size: 2, get: (view, at, little) => view.getInt16(at, little) },
  uint16: { size: 2, get: (view, at, little) => view.getUint16(at, little) },
  int32: { size: 4, get: (view, at, little) => view.getInt32(at, little) },
  uint32: { size: 4, get: (view, at, little) => view.getUint32(at, little) },
  int64: {
    size: 8,
    get: (view, at, little) =>
      view.getInt32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
  },
  uint64: {
    size: 8,
    get: (view, at, little) =>
      view.getUint32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
  },
  float32: { size: 4, get: (view, at, little) => view.getFloat32(at, little) },
  float64: { size: 8, get: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, Scalar>

const { int8, uint8, int16, uint16, int32, uint32, float32, float64 } = scalars
const byName = new Map<string, Scalar>(
  Object.entries({
    ...scalars,
    char: int8,
    uchar: uint8,
    short: int16,
    ushort: uint16,
    int: int32,
    uint: uint32,
    float: float32,
    double: float64,
  }),
)

/** By its name in C, or by one like "Int32". */
export const scalarNamed = (name: string): Scalar | undefined => byName.get(name.toLowerCase())

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

export function numbersOf(bytes: Uint8Array, { size, get }: Scalar, littleEndian: boolean): Float64Array {
  const view = viewOf(bytes)
  const numbers = new Float64Array(Math.floor(bytes.length / size))
  for (let at = 0; at < numbers.length; at++) numbers[at] = get(view, at * size, littleEndian)
  return numbers
}
