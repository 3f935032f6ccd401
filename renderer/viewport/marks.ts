/** Lines and dots of a fixed size on the screen. They hide behind surfaces, but never behind each other. */
import {
  BufferAttribute,
  BufferGeometry,
  Group,
  LineBasicMaterial,
  LineSegments,
  Points,
  PointsMaterial,
  Sphere,
  type Material,
  type Object3D,
} from 'three'
import { LineMaterial } from 'three/examples/jsm/lines/LineMaterial.js'
import { LineSegments2 } from 'three/examples/jsm/lines/LineSegments2.js'
import { LineSegmentsGeometry } from 'three/examples/jsm/lines/LineSegmentsGeometry.js'
import type { Vector } from '../../core/geometry/vector.ts'

/** Wide lines cost six triangles a segment; past this count they are drawn one pixel wide. */
const MOST_WIDE_SEGMENTS = 12_000

export interface MarkStyle {
  colour: string
  /** In pixels. */
  size?: number
  opacity?: number
  /** Drawn through whatever is in front of it. */
  onTop?: boolean
  square?: boolean
}

const materialOptions = ({ colour, opacity = 1, onTop }: MarkStyle): object => ({
  color: colour,
  opacity,
  transparent: true,
  depthWrite: false,
  depthTest: !onTop,
})

export function geometryOf(positions: Float32Array): BufferGeometry {
  // Nothing is culled or sorted by depth, so spare three.js a pass over the vertices to find the sphere.
  const geometry = Object.assign(new BufferGeometry(), { boundingSphere: new Sphere() })
  return geometry.setAttribute('position', new BufferAttribute(positions, 3))
}

export const canBeWide = (segments: Float32Array): boolean => segments.length <= 6 * MOST_WIDE_SEGMENTS

export function lines(segments: Float32Array, style: MarkStyle): Object3D[] {
  if (segments.length === 0) return []
  const { size = 1 } = style
  if (size === 1 || !canBeWide(segments)) {
    return [new LineSegments(geometryOf(segments), new LineBasicMaterial(materialOptions(style)))]
  }
  const material = new LineMaterial({ ...materialOptions(style), linewidth: size })
  return [new LineSegments2(new LineSegmentsGeometry().setPositions(segments), material)]
}

export function dots(positions: Float32Array, style: MarkStyle): Object3D[] {
  if (positions.length === 0) return []
  const material = new PointsMaterial({ ...materialOptions(style), size: style.size, sizeAttenuation: false })
  if (!style.square) {
    material.onBeforeCompile = (shader) => {
      shader.fragmentShader = shader.fragmentShader.replace(
        '#include <color_fragment>',
        'diffuseColor.a *= 1.0 - smoothstep(0.38, 0.5, length(gl_PointCoord - 0.5));',
      )
    }
  }
  return [new Points(geometryOf(positions), material)]
}

/** A group at `origin` whose parts are drawn in the order given, after those of every group of a lower `order`. */
export function layerOf(origin: Vector, order: number, parts: Object3D[]): Group {
  const layer = new Group()
  layer.position.set(...origin)
  layer.renderOrder = order
  parts.forEach((part, index) => {
    part.renderOrder = index
    part.frustumCulled = false
    layer.add(part)
  })
  return layer
}

export interface Resources {
  geometries: Set<BufferGeometry>
  materials: Set<Material>
}

export function resourcesOf(root: Object3D): Resources {
  const resources: Resources = { geometries: new Set(), materials: new Set() }
  root.traverse((part) => {
    const { geometry, material } = part as Partial<Points<BufferGeometry, Material>>
    if (geometry) resources.geometries.add(geometry)
    if (material) resources.materials.add(material)
  })
  return resources
}
