/** A signature is the first bytes of a file, which tell its true format whatever its extension. */
import { Refusal } from '../task/refusal.ts'
import { extensionOf } from './catalogue.ts'
import type { InputFile } from './format.ts'
import { markedEncoding } from './text.ts'

interface Signature {
  start: RegExp
  content: string
  /** The extensions under which this content is read. */
  extensions?: string[]
  remedy?: string
}

const SPREADSHEET = 'If it is a spreadsheet, save it as CSV.'
const DOWNLOAD = 'Download the file itself.'

const signatures: Signature[] = [
  { start: /^PK\p{Cc}{2}/u, content: 'a zip archive', extensions: ['3mf'], remedy: `Unpack it. ${SPREADSHEET}` },
  { start: /^\p{Cc}[\x8b‹]\p{Cc}/u, content: 'gzip data', remedy: 'Unpack it first.' },
  { start: /^ÐÏ.à/, content: 'an Office document', remedy: SPREADSHEET },
  { start: /^(.PNG\r\n|ÿØÿ|GIF8[79]a)/, content: 'a picture', remedy: 'Trace it, and save the outlines as SVG.' },
  { start: /^%PDF-/, content: 'a PDF document', remedy: 'Export the drawing as SVG or DXF.' },
  { start: /^AC10\d\d\0/, content: 'a DWG drawing', remedy: 'Save it as DXF.' },
  { start: /^\{\\rtf/, content: 'rich text', remedy: 'Save it as plain text.' },
  { start: /^version https:\/\/git-lfs/, content: 'a Git LFS pointer', remedy: DOWNLOAD },
  { start: /^\s*<(!doctype html|html)/i, content: 'a web page', remedy: DOWNLOAD },
  { start: /^ISO-10303-21;/, content: 'a STEP model', extensions: ['step', 'stp'] },
  { start: /^\s*(<[?!][^]*)?<svg[\s>]/, content: 'an SVG drawing', extensions: ['svg'] },
  { start: /^\s*(<[?!][^]*)?<gpx[\s>]/, content: 'a GPX track', extensions: ['gpx'] },
  { start: /^\s*\{\s*"/, content: 'JSON', extensions: ['json', 'geojson', 'gltf', 'glb'] },
  { start: /^3D Geometry File Format/, content: 'a Rhino model', extensions: ['3dm'] },
  { start: /^.{72}S[ 0]{6}1\r?\n/, content: 'an IGES model', extensions: ['igs', 'iges'] },
  { start: /^glTF\p{Cc}/u, content: 'binary glTF', extensions: ['glb', 'gltf'] },
  { start: /^# vtk DataFile/, content: 'a legacy VTK file', extensions: ['vtk'] },
  { start: /^\s*(<[?!][^]*)?<VTKFile\s/, content: 'an XML file of VTK', extensions: ['vtu', 'vtp'] },
  { start: /^# \.PCD v/, content: 'a PCD cloud', extensions: ['pcd'] },
  { start: /^C?N?OFF\s+\d/, content: 'an OFF mesh', extensions: ['off'] },
  { start: /^(AutoCAD Binary DXF|\s*(999\s.*\s+.*\s+)?0\s+SECTION\s)/, content: 'a DXF drawing', extensions: ['dxf'] },
  { start: /^ply\s+(format|comment) /, content: 'a PLY mesh', extensions: ['ply'] },
  { start: /^\s*solid\b.*\s+facet\s/, content: 'an STL mesh', extensions: ['stl'] },
  { start: /^(v( +-?\d\S*){3}\r?\n){3}/m, content: 'an OBJ mesh', extensions: ['obj'] },
]

/** A binary STL may start with any 80 bytes, but its length follows from its count of triangles. */
function isBinaryStl({ bytes }: InputFile): boolean {
  return (
    bytes.length >= 84 && bytes.length === 84 + 50 * new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true)
  )
}

/** Refuses a file whose first bytes show that it is not what its extension says. */
export function checkSignature(file: InputFile): void {
  const extension = extensionOf(file.name)
  const head = new TextDecoder(markedEncoding(file.bytes) ?? 'windows-1252').decode(file.bytes.subarray(0, 1024))
  const found = isBinaryStl(file)
    ? { content: 'an STL mesh', extensions: ['stl'], remedy: undefined }
    : signatures.find(({ start }) => start.test(head))
  if (!found || found.extensions?.includes(extension)) return
  const remedy = found.remedy ?? `Rename it to end in .${found.extensions?.[0]}.`
  throw new Refusal(`${file.name}: the name ends in .${extension}, but the file is ${found.content}. ${remedy}`)
}
