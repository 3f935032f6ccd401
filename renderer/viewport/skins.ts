import {
  Box3,
  BufferAttribute,
  Color,
  DataTexture,
  DoubleSide,
  LinearFilter,
  Mesh,
  MeshPhongMaterial,
  Points,
  PointsMaterial,
  Sphere,
  SRGBColorSpace,
  type BufferGeometry,
  type Object3D,
  type PointsMaterialParameters,
} from 'three'
import type { Skin } from '../../core/engine/view/display.ts'
import { geometryOf } from './marks.ts'

export type Shell = Pick<Skin, 'positions' | 'normals' | 'triangles' | 'faceted'>

export const isCloud = (skin: Shell): boolean => skin.triangles.length === 0

const geometries = new WeakMap<Shell, BufferGeometry>()

/** One geometry for each skin, so that a change of style uploads nothing. */
export function skinGeometry(skin: Shell): BufferGeometry {
  let geometry = geometries.get(skin)
  if (!geometry) {
    geometry = geometryOf(skin.positions).setAttribute('normal', new BufferAttribute(skin.normals, 3))
    if (!isCloud(skin)) geometry.setIndex(new BufferAttribute(skin.triangles, 1))
    // Nothing is culled, so spare three.js a pass over the vertices to find these.
    geometry.boundingSphere = new Sphere()
    geometry.boundingBox = new Box3()
    geometries.set(skin, geometry)
  }
  return geometry
}

/** Dots that hide each other, smaller the more there are, and shaded where they have normals. */
function cloudDots(skin: Shell, look: PointsMaterialParameters): Points {
  const size = Math.max(2, Math.min(7, 10 - 1.5 * Math.log10(skin.positions.length / 3)))
  const material = new PointsMaterial({ ...look, size, sizeAttenuation: false })
  material.onBeforeCompile = (shader) => {
    shader.vertexShader = `varying float shade;\n${shader.vertexShader}`.replace(
      '#include <begin_vertex>',
      `#include <begin_vertex>
       shade = dot(normal, normal) > 0.5 ? 0.3 + 0.7 * abs(normalize(normalMatrix * normal).z) : 1.0;`,
    )
    shader.fragmentShader = `varying float shade;\n${shader.fragmentShader}`.replace(
      '#include <color_fragment>',
      `#include <color_fragment>
       float fromCentre = length(gl_PointCoord - 0.5);
       if (fromCentre > 0.55) discard;
       diffuseColor.rgb *= shade * (1.0 - 1.5 * fromCentre * fromCentre);`,
    )
  }
  return new Points(skinGeometry(skin), material)
}

/** Set back in depth, so that lines on the surface show. */
export const behindLines = { side: DoubleSide, polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 8 }

/** The inside is a dark grey, which gives away holes, cuts and flipped faces. A selected skin glows on its outside. */
export function shadedSkin(skin: Shell, colour: string, selected = false): Object3D {
  if (isCloud(skin)) return cloudDots(skin, { color: colour })
  const color = new Color(colour).lerp(new Color('#ffffff'), 0.14)
  const material = new MeshPhongMaterial({
    ...behindLines,
    color,
    emissive: color.clone().multiplyScalar(selected ? 0.42 : 0.16),
    specular: '#222222',
    shininess: 50,
    flatShading: skin.faceted,
  })
  material.onBeforeCompile = (shader) => {
    shader.fragmentShader = shader.fragmentShader.replace(
      '#include <color_fragment>',
      'if (!gl_FrontFacing) { diffuseColor.rgb = vec3(0.24, 0.21, 0.2); totalEmissiveRadiance = vec3(0.03); }',
    )
  }
  return new Mesh(skinGeometry(skin), material)
}

function textureOf(colours: string[]): DataTexture {
  const bytes = colours.flatMap((hex) => [...[1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)), 255])
  const texture = new DataTexture(Uint8Array.from(bytes), colours.length, 1)
  return Object.assign(texture, { colorSpace: SRGBColorSpace, magFilter: LinearFilter, needsUpdate: true })
}

/** Coloured by a value at each vertex. It is lit only faintly, so that colours can be read off the legend. */
export function mappedSkin(skin: Shell, values: Float32Array, [low, high]: number[], colours: string[]): Object3D {
  const stops = colours.length
  const places = new Float32Array(2 * values.length)
  for (let index = 0; index < values.length; index++) {
    places[2 * index] = (0.5 + ((stops - 1) * (values[index] - low)) / (high - low || 1)) / stops
  }
  const texture = textureOf(colours)
  const material = new MeshPhongMaterial({
    ...behindLines,
    map: texture,
    color: '#a0a0a0',
    emissiveMap: texture,
    emissive: '#d0d0d0',
    specular: '#000000',
    flatShading: skin.faceted,
  })
  const geometry = skinGeometry(skin)
  if (!geometry.hasAttribute('uv')) geometry.setAttribute('uv', new BufferAttribute(places, 2))
  const painted = isCloud(skin) ? cloudDots(skin, { map: texture }) : new Mesh(geometry, material)
  for (const each of [painted.material].flat()) each.addEventListener('dispose', () => texture.dispose())
  return painted
}
