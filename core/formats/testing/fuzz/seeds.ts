import { polyline } from '../../../geometry/bspline.ts'
import { conicArc } from '../../../geometry/conic.ts'
import type { Shape } from '../../../geometry/shapes.ts'
import { everyShape } from '../../../project/testing/every-shape.ts'
import type { InputFile } from '../../format.ts'
import { formats } from '../../table.ts'
import { fileOf, write } from '../files.ts'
import { IGES_SURFACES, IGES_TRIMMED, igesCurves, igesOf } from '../iges-files.ts'
import { cloudFiles, gltfOf, tetrahedronFiles } from '../mesh-files.ts'
import { binaryDxf, dxfOf, svgOf } from '../shapes.ts'

const DXF = dxfOf(
  '0 INSERT|2 B|10 1|20 2|41 2|50 30|70 2|71 2|44 5|45 5|230 -1|0 ARC|10 0|20 0|40 1|50 10|51 200|' +
    '0 ELLIPSE|10 0|20 0|11 2|21 1|40 0.5|41 1|42 4|0 LWPOLYLINE|90 3|70 1|10 0|20 0|42 0.4|10 4|20 0|10 4|20 2|' +
    '0 POLYLINE|70 8|0 VERTEX|10 0|20 0|0 VERTEX|10 3|20 4|30 1|0 SEQEND|0 SPLINE|70 1|11 0|21 0|11 1|21 2|11 4|21 1|' +
    '0 SPLINE|70 0|71 2|40 0|40 0|40 0|40 1|40 2|40 2|40 2|41 1|41 2|41 1|41 1|10 1|20 0|10 1|20 1|10 0|20 1|10 -2|20 3|' +
    '0 HELIX|100 AcDbHelix|10 0|20 0|11 1|21 0|32 1|40 1|41 2|42 3|0 TEXT|' +
    '0 HATCH|91 2|92 2|72 1|93 2|10 0|20 0|42 1|10 2|20 0|92 1|93 3|72 1|10 0|20 0|11 0|21 1|72 3|10 0|20 0|11 1|21 0|40 .5|50 9|51 80|73 0|' +
    '72 4|94 1|95 4|96 2|40 0|40 0|40 1|40 1|10 0|20 0|10 1|20 3|75 0|0 CIRCLE|67 1|10 0|20 0|40 1',
  '0 BLOCK|2 A|0 CIRCLE|10 1|20 1|40 2|0 ENDBLK|0 BLOCK|2 B|10 1|20 1|0 INSERT|2 A|0 LINE|10 0|20 0|11 1|21 0|0 ENDBLK',
  '9 $INSUNITS|70 4',
)

const SVG = svgOf(
  `<style>.a, #b { display: none }</style>
<symbol id="s" viewBox="0 0 2 2"><rect width="2" height="1" rx=".2"/><ellipse rx="2" ry="1"/></symbol>
<g id="g" transform="rotate(30 1 1) skewX(5)"><use href="#s" width="5" height="50%"/><circle r="1mm" class="a"/>
<path d="M0 0h2v1l1 1c1 1 2 1 3 0s1-1 2 0q1 1 2 0t2 0a2 1 20 1 0 1 1z m5 5 1 1"><title>a &amp; b</title></path></g>
<use xlink:href="#g" x="3"/><polygon points="0,0 3,0 3,4"/><line x2="4" style="transform:scale(2)"/>`,
  'width="10cm" viewBox="0 0 20 20"',
)

const handWritten = {
  ...cloudFiles,
  ...tetrahedronFiles,
  'a.gltf': gltfOf(),
  'a.msh':
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 5 "a b"\n$EndPhysicalNames\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n7 0 1 0.5\n' +
    '$EndNodes\n$Elements\n4\n1 15 2 0 1 1\n2 1 2 4 1 1 2\n3 3 2 5 1 1 2 3 7\n4 3 2 6 1 1 2 3 7\n$EndElements\n',
  'curves.igs': igesOf(Object.values(igesCurves).map(([entity]) => entity)),
  'surfaces.igs': igesOf(IGES_SURFACES),
  'trimmed.igs': igesOf(IGES_TRIMMED),
  'a.dxf': DXF,
  'binary.dxf': binaryDxf(DXF),
  'a.svg': `<?xml version="1.0"?>\n<!DOCTYPE svg [<!ENTITY e "1">]>\n${SVG}`,
  'a.csv':
    'Title\n# id;X [mm];Y [mm];tx;ty\n1;0,5;"1.200,5";1;0\n2;1;2;0;1\n\n3;4;5;1;1\n4;6;5,25;;\n5;7;1e1;1;0\nEnd\n',
  'a.dat': 'Lednicer\n5. 5.\n\n0 0\n.1 .05\n.4 .07\n.8 .03\n1 0\n\n0 0\n.1 -.03\n.4 -.4D-1\n.8 -.01\n1 0\n',
  'a.obj': 'o a\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0.5\nvn 0 0 1\nf 1//1 2//1 3//1 4//1\ng b\nf -1 -2 -4\nl 1 2 3\n',
  'a.stl':
    'solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid a\n',
  'a.ply':
    'ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n' +
    'element face 2\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n1 1 0\n0 1 1\n4 0 1 2 3\n3 0 2 1\n',
}

/** Sound files: some with what only other programs write, and our own export in every format that is also read. */
export function seedFiles(): InputFile[] {
  const curves = [
    conicArc([1, 2, 0], [2, 0, 0], [0, 1, 0], 0, 360),
    polyline(Float64Array.of(0, 0, 0, 1, 0, 1, 2, 2, 0), false),
  ]
  const stored = Object.values(everyShape).filter(({ type }) => !/formula|built/.test(type))
  const exported = formats
    .filter(({ read, write, extensions }) => read && write && extensions[0] !== '3dm')
    .map(({ extensions: [extension], holds }) => {
      const meshes = holds.includes('mesh') ? [everyShape.mesh] : undefined
      const shapes: Shape[] =
        extension === 'json' ? stored : (meshes ?? curves.slice(0, /dat|sldcrv/.test(extension) ? 1 : 2))
      const objects = shapes.map((shape) => ({ name: shape.type, shape }))
      return fileOf(
        `own.${extension}`,
        write(`own.${extension}`, { objects, units: 'mm', geoOrigin: [48, 16] }, { tolerance: 0.05 }).bytes,
      )
    })
  return [...Object.entries(handWritten).map(([name, content]) => fileOf(name, content)), ...exported]
}
