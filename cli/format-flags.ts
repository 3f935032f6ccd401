/** The flags that belong to one format or two. */
import { Option, type Command } from 'commander'
import { entryOf } from '../core/formats/catalogue.ts'
import { dxfVersions, type ReadOptions, type WriteOptions } from '../core/formats/format.ts'
import { parseGeoOrigin } from '../core/formats/geographic/origin.ts'
import { UsageError } from '../core/task/refusal.ts'
import { mshVersions } from '../core/geometry/curved-mesh.ts'

function parseDpi(text: string): number {
  if (Number(text) > 0) return Number(text)
  throw new UsageError(`--dpi takes the pixels to an inch, such as 72 or 96; it is "${text}".`)
}

export const formatSourceFlags = (): Option[] => [
  new Option('--dpi <N>', "An SVG drawing's pixels to an inch. The default is 96.").argParser(parseDpi),
  new Option('--paper-space', "Read a DXF drawing's paper space, in place of its model space."),
  new Option(
    '--geo-origin <LAT,LON>',
    'The place of x = y = 0 on the Earth. auto projects GeoJSON too, and none keeps degrees.',
  ).argParser(parseGeoOrigin),
]

export const formatOutputFlags = (): Option[] => [
  new Option('--msh-version <VERSION>', 'The default is that of the Gmsh mesh that was read, or else 4.1.').choices(
    mshVersions,
  ),
  new Option('--dxf-version <VERSION>', 'The default is 2007. R12 has only lines, arcs and polylines.')
    .choices(dxfVersions)
    .argParser((text) => {
      const version = dxfVersions.find((each) => each === text.toLowerCase())
      if (!version) throw new UsageError(`--dxf-version takes ${dxfVersions.join(' or ')}; it is "${text}".`)
      return version
    }),
]

export function formatReadOptions(command: Command): ReadOptions {
  const { dpi, paperSpace, geoOrigin } = command.opts<ReadOptions>()
  return { dpi, paperSpace, geoOrigin }
}

export function formatWriteOptions(command: Command): WriteOptions {
  const { dxfVersion, mshVersion } = command.opts<WriteOptions>()
  return { dxfVersion, mshVersion }
}

const isOf = (id: string, paths: string[]): boolean => paths.some((path) => entryOf(path)?.id === id)

/**
 * The options for sources that are compared with another file, and for that file. A flag describes the sources, unless
 * only the other file has its format. Beside a GPX track, GeoJSON is projected too.
 */
export function sharedWith(other: string, sources: string[], options: ReadOptions): [ReadOptions, ReadOptions] {
  const onlyOther = (id: string): boolean => isOf(id, [other]) && !isOf(id, sources)
  const { dpi, paperSpace } = options
  const geoOrigin = options.geoOrigin ?? (isOf('gpx', [other, ...sources]) ? 'auto' : undefined)
  return [
    { geoOrigin, ...(!onlyOther('svg') && { dpi }), ...(!onlyOther('dxf') && { paperSpace }) },
    { geoOrigin, ...(onlyOther('svg') && { dpi }), ...(onlyOther('dxf') && { paperSpace }) },
  ]
}
