import { zipSync } from 'fflate'
import type { Mesh } from '../../geometry/shapes.ts'
import { withoutUnused } from '../../mesh/compact.ts'
import { BORDER, HalfedgeMesh } from '../../mesh/halfedge.ts'
import { Refusal } from '../../task/refusal.ts'
import { partOf, type Task } from '../../task/task.ts'
import type { Drawing, WriteOptions, WriteResult } from '../format.ts'
import { quoted } from '../messages.ts'
import { escapeXml, TextWriter } from '../text.ts'
import { facetsOf, largestDeviation } from './facets.ts'
import { unitsOf3mf } from './read-3mf.ts'

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
const CONTENT_TYPES =
  '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">' +
  '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
  '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
const RELATIONS =
  '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">' +
  '<Relationship Target="/3D/3dmodel.model" Id="rel0" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>' +
  '</Relationships>'

/** 3MF forbids a triangle that names one vertex twice. */
function withoutCollapsed(mesh: Mesh): Mesh {
  const { triangles } = mesh
  return withoutUnused(mesh, (face) => {
    const at = 3 * face
    return (
      triangles[at] !== triangles[at + 1] &&
      triangles[at + 1] !== triangles[at + 2] &&
      triangles[at + 2] !== triangles[at]
    )
  })
}

/** An object and a build item for each mesh, with every digit. The same model gives the same bytes. */
export function write3mf({ objects, units = 'mm' }: Drawing, { tolerance }: WriteOptions, task: Task): WriteResult {
  const parts = facetsOf(objects, { tolerance }, partOf(task, 0, 0.7))
    .map((part) => ({ ...part, mesh: withoutCollapsed(part.mesh) }))
    .filter(({ mesh }) => mesh.triangles.length > 0)
  if (parts.length === 0) throw new Refusal('no triangle has three different corners, so there is nothing to write.')
  const factor = units === 'km' ? 1000 : 1
  const colours = [...new Set(parts.flatMap(({ color }) => color ?? []))]
  const palette = parts.length + 1
  const out = new TextWriter()
  out.line(
    `${DECLARATION}<model unit="${unitsOf3mf[units] ?? 'meter'}" xml:lang="en-US" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">`,
  )
  out.line('<metadata name="Application">Osculant</metadata>\n<resources>')
  const bases = colours.map(
    (colour) => `<base name="${escapeXml(colour)}" displaycolor="${escapeXml(colour.toUpperCase())}"/>`,
  )
  if (colours.length > 0) out.line(`<basematerials id="${palette}">${bases.join('')}</basematerials>`)
  const open = parts.filter(({ mesh }) => new HalfedgeMesh(mesh).twin.includes(BORDER))
  if (open.length > 0) {
    const which =
      open.length > 1 ? `${open.length} meshes, such as ${quoted(open[0].name)}, are` : `${quoted(open[0].name)} is`
    task.warn(`3MF is meant for closed meshes, and ${which} open. Before printing, use repair, thicken or --cap.`)
  }
  parts.forEach(({ name, color, mesh: { positions, triangles } }, index) => {
    const material = color ? ` pid="${palette}" pindex="${colours.indexOf(color)}"` : ''
    out.line(`<object id="${index + 1}" type="model" name="${escapeXml(name)}"${material}><mesh>\n<vertices>`)
    for (let at = 0; at < positions.length; at += 3)
      out.line(
        `<vertex x="${factor * positions[at]}" y="${factor * positions[at + 1]}" z="${factor * positions[at + 2]}"/>`,
      )
    out.line('</vertices>\n<triangles>')
    for (let at = 0; at < triangles.length; at += 3)
      out.line(`<triangle v1="${triangles[at]}" v2="${triangles[at + 1]}" v3="${triangles[at + 2]}"/>`)
    out.line('</triangles>\n</mesh></object>')
  })
  out.line(
    `</resources>\n<build>\n${parts.map((_, index) => `<item objectid="${index + 1}"/>\n`).join('')}</build>\n</model>`,
  )
  const xml = (text: string): Uint8Array => new TextEncoder().encode(DECLARATION + text)
  const members = {
    '[Content_Types].xml': xml(CONTENT_TYPES),
    '_rels/.rels': xml(RELATIONS),
    '3D/3dmodel.model': out.bytes(),
  }
  return { bytes: zipSync(members, { level: 2, mtime: new Date(2000, 0, 1) }), deviation: largestDeviation(parts) }
}
