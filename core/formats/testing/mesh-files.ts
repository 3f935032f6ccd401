/** Small files with what only other programs write. Each mesh is the tetrahedron of the unit axes, unless it says so. */
import { zipSync, zlibSync } from 'fflate'

const bytesOf = (text: string) => new TextEncoder().encode(text)
const joined = (...parts: (string | ArrayBufferView)[]): Uint8Array =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? bytesOf(part) : new Uint8Array(part.buffer))))

const CORNERS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]
const FACES = [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]
const rows = (flat: number[], row: (...three: number[]) => string) =>
  [0, 3, 6, 9].map((at) => row(...flat.slice(at, at + 3))).join('')

export const MESH_3MF =
  `<mesh><vertices>${rows(CORNERS, (x, y, z) => `<vertex x="${x}" y="${y}" z="${z}"/>`)}</vertices>` +
  `<triangles>${rows(FACES, (a, b, c) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`)}</triangles></mesh>`

export const modelOf = (resources: string, build: string) =>
  `<model unit="inch" xmlns:p="p"><resources>${resources}</resources><build>${build}</build></model>`

/** A part in a model of its own, placed once as it is, and once mirrored, doubled and moved. */
export const ROOT_3MF = modelOf(
  '<object id="1" name="pair"><components><component p:path="/3D/part.model" objectid="1"/>' +
    '<component p:path="/3D/part.model" objectid="1" transform="-2 0 0 0 2 0 0 0 2 5 0 0"/></components></object>',
  '<item objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 7"/>',
)

export const archive3mf = (root: string | Uint8Array): Uint8Array =>
  zipSync({
    '_rels/.rels': bytesOf('<Relationships><Relationship Type="x/3dmodel" Target="/3D/root.model"/></Relationships>'),
    '3D/root.model': typeof root === 'string' ? bytesOf(root) : root,
    '3D/part.model': bytesOf(
      modelOf(
        `<basematerials id="2"><base displaycolor="#FF8000FF"/></basematerials><object id="1" name="tip" pid="2" pindex="0">${MESH_3MF}</object>`,
        '',
      ),
    ),
  })

/** Corners as normalized bytes with a stride of four, one of them set by a sparse accessor, and a strip of four faces. */
export const GLTF_BUFFER = Uint8Array.of(
  0,
  0,
  0,
  9,
  255,
  0,
  0,
  9,
  0,
  255,
  0,
  9,
  0,
  0,
  0,
  9,
  0,
  2,
  1,
  3,
  0,
  2,
  3,
  0,
  0,
  255,
)

export const gltfOf = (more: object = {}, uri = `data:;base64,${Buffer.from(GLTF_BUFFER).toString('base64')}`) =>
  JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [
      { children: [1], translation: [0, 5, 0] },
      { name: 'tip', mesh: 0, scale: [-2, 1, 1], rotation: [0, 1, 0, 0] },
    ],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, mode: 5 }] }],
    accessors: [
      {
        ...{ bufferView: 0, componentType: 5121, normalized: true, count: 4, type: 'VEC3' },
        sparse: {
          count: 1,
          indices: { bufferView: 1, byteOffset: 6, componentType: 5121 },
          values: { bufferView: 1, byteOffset: 7 },
        },
      },
      { bufferView: 1, componentType: 5121, count: 6, type: 'SCALAR' },
    ],
    bufferViews: [
      { buffer: 0, byteLength: 16, byteStride: 4 },
      { buffer: 0, byteOffset: 16, byteLength: 10 },
    ],
    buffers: [{ uri }],
    ...more,
  })

const pcdHeader = (storage: string) =>
  `# .PCD v0.7\nFIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F U\nCOUNT 1 1 1 1\nWIDTH 3\nHEIGHT 1\nPOINTS 3\nDATA ${storage}\n`

/** The points (1, 2, 3) and (1, 2, 4), and between them one that the scanner missed. */
export const cloudFiles = {
  'text.pcd': `${pcdHeader('ascii')}1 2 3 9\nnan nan nan 0\n1 2 4 9\n`,
  'binary.pcd': joined(pcdHeader('binary'), Float32Array.of(1, 2, 3, 0, NaN, NaN, NaN, 0, 1, 2, 4, 0)),
  // Each of x and y is a literal of four bytes and a reference that repeats it twice.
  'packed.pcd': joined(
    pcdHeader('binary_compressed'),
    Uint32Array.of(39, 48),
    ...[1, 2].flatMap((value) => [Uint8Array.of(3), Float32Array.of(value), Uint8Array.of(6 << 5, 3)]),
    Uint8Array.of(23),
    Float32Array.of(3, NaN, 4, 0, 0, 0),
  ),
  'cloud.ply':
    'ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n' +
    'element face 0\nproperty list uchar int vertex_indices\nend_header\n1 2 3\nnan nan nan\n1 2 4\n',
}

function packedArray(type: string, name: string, values: Float32Array | Int32Array): string {
  const block = zlibSync(new Uint8Array(values.buffer)).slice()
  const text = [Uint32Array.of(1, values.byteLength, 0, block.length), block].map((part) =>
    Buffer.from(part.buffer).toString('base64'),
  )
  return `<DataArray type="${type}" Name="${name}" format="binary">${text.join('')}</DataArray>`
}

export const tetrahedronFiles = {
  'a.off': `COFF # coloured\n4 4 6\n${rows(CORNERS, (...three) => `${three.join(' ')} 9 9 9 1\n`)}\n# faces\n${rows(FACES, (...three) => `3 ${three.join(' ')} 1 0 0\n`)}`,
  'fused.off': `OFF4 4 0\n${rows(CORNERS, (...three) => `${three.join(' ')}\n`)}${rows(FACES, (...three) => `3 ${three.join(' ')}\n`)}`,
  'inverted.vtk':
    '# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nFIELD f 1\nt 1 1 double\n0.5\n' +
    `POINTS 4 float\n${CORNERS.join(' ')}\nCELLS 3 12\n4 0 2 1 3\n3 0 1 2\n2 0 1\nCELL_TYPES 3\n10 5 3\nCELL_DATA 3\n`,
  'a.vtp':
    '<VTKFile type="PolyData" compressor="vtkZLibDataCompressor"><PolyData><Piece NumberOfPoints="4">' +
    `<Points>${packedArray('Float32', 'p', Float32Array.from(CORNERS))}</Points><Polys>${packedArray('Int32', 'connectivity', Int32Array.from(FACES))}` +
    '<DataArray type="Int32" Name="offsets">3 6 9 12</DataArray></Polys></Piece></PolyData></VTKFile>',
}
