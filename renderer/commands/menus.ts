/** Where commands appear. A string is a command's id, or with a final "*" all that start so; "-" is a separator. */
export type Layout = (string | { label: string; items: Layout })[]

const ops = (ids: string): string[] => ids.split(' ').map((id) => (id === '-' ? id : `op.${id}`))
const words = (ids: string): string[] => ids.split(' ')

export const menuBar: Layout = [
  {
    label: 'File',
    items: [
      ...words('new open examples'),
      { label: 'Open recent', items: ['recent.*'] },
      ...words('- save save-as - import import-with-options export export-view'),
    ],
  },
  {
    label: 'Edit',
    items: words(
      'undo redo - select-all select-none select-inverse select-layer - rename hide show-all recompute - delete',
    ),
  },
  {
    label: 'View',
    items: [
      ...words('fit-view fit-selection'),
      { label: 'Standard views', items: ['view.*'] },
      ...words('four-views orthographic - grid points tangents nodes controlPolygon wireframe -'),
      { label: 'Background picture', items: words('add-picture scale-picture remove-picture') },
      { label: 'Construction plane', items: words('plane.2 plane.1 plane.0') },
      ...words('snapGrid snapPoints gumball - tab.properties theme'),
    ],
  },
  { label: 'Jobs', items: ['job.*'] },
  {
    label: 'Curve',
    items: [
      'draw',
      ...ops(
        'formula-curve - line polyline rectangle arc circle ellipse helix spiral naca - offset trim extend fillet intersect project - join split reverse -',
      ),
      ...words('control-points corner insert-point free-tangent close'),
    ],
  },
  {
    label: 'Surface',
    items: ops(
      'formula-surface - sphere torus cylinder cone helicoid - extrude revolve sweep loft gordon-hall - tessellate',
    ),
  },
  { label: 'Mesh', items: ops('repair simplify - align') },
  { label: 'Solid', items: ops('boolean thicken - faces edges') },
  { label: 'Transform', items: ops('move rotate scale mirror - duplicate') },
  { label: 'Fit', items: ['op.fit', 'fit-region', ...ops('refine curve-mesh'), 'tab.compare', '-', 'op.shock'] },
  {
    label: 'Inspect',
    items: [
      ...words('tab.inspect measure'),
      { label: 'Dimensions', items: words('dimension.* - dimensions clear-dimensions') },
      ...words('- comb zebra normals'),
      { label: 'Colour map', items: ['field.*'] },
      '-',
      'section',
      'op.section',
    ],
  },
  { label: 'Help', items: words('palette shortcuts') },
]

export const featureMenu: Layout = [
  ...ops('fit refine - move duplicate -'),
  ...words('control-points fit-selection tab.inspect rename hide recompute - delete'),
]
export const pointMenu: Layout = words('corner insert-point free-tangent close - delete')
export const emptyMenu: Layout = words('draw import - fit-view view.top view.isometric - select-all show-all')

export const toolbar: string[][] = [
  words('open save import export'),
  words('undo redo'),
  ['draw', ...ops('formula-curve circle helix')],
  ops('torus sweep loft'),
  ops('move join'),
  ops('refine fit'),
  words('measure comb section'),
]
