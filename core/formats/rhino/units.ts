import type { Units } from '../../geometry/units.ts'

/** The names in openNURBS's UnitSystem. */
export const unitSystems = {
  um: 'Microns',
  mm: 'Millimeters',
  cm: 'Centimeters',
  m: 'Meters',
  km: 'Kilometers',
  in: 'Inches',
  ft: 'Feet',
} as const satisfies Record<Units, string>

/** Those that Osculant lacks, with their size in units that it has. */
export const otherSystems = {
  Angstroms: [1e-4, 'um'],
  Nanometers: [1e-3, 'um'],
  Decimeters: [0.1, 'm'],
  Dekameters: [10, 'm'],
  Hectometers: [100, 'm'],
  Microinches: [1e-6, 'in'],
  Mils: [1e-3, 'in'],
  Yards: [3, 'ft'],
  Miles: [5280, 'ft'],
  PrinterPoints: [1 / 72, 'in'],
  PrinterPicas: [1 / 6, 'in'],
  NauticalMiles: [1852, 'm'],
} as const satisfies Record<string, [number, Units]>
