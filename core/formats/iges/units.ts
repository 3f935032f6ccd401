import type { Units } from '../../geometry/units.ts'

/** By the global section's flag: the unit's name there, and its size in units that Osculant has. */
export const igesUnits = new Map<number, [name: string, size: number, units: Units]>([
  [1, ['INCH', 1, 'in']],
  [2, ['MM', 1, 'mm']],
  [4, ['FT', 1, 'ft']],
  [5, ['MI', 5280, 'ft']],
  [6, ['M', 1, 'm']],
  [7, ['KM', 1, 'km']],
  [8, ['MIL', 1e-3, 'in']],
  [9, ['UM', 1, 'um']],
  [10, ['CM', 1, 'cm']],
  [11, ['UIN', 1e-6, 'in']],
])
