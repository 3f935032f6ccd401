import { Mesh, MeshPhongMaterial, Vector2, type Object3D } from 'three'
import type { Settings } from '../stores/view.ts'
import { behindLines, isCloud, shadedSkin, skinGeometry, type Shell } from './skins.ts'

export type ZebraLook = Pick<Settings, 'zebraStripes' | 'zebraAngle'>

/**
 * The reflection of a striped cylinder around the viewer: a stripe breaks at a crease, and kinks where curvature jumps.
 * `zebraStripes` dark stripes run from one end of the cylinder to the other, at `zebraAngle` degrees from level.
 */
export function zebraSkin(skin: Shell, { zebraStripes, zebraAngle }: ZebraLook): Object3D {
  if (isCloud(skin)) return shadedSkin(skin, '#999999')
  const material = new MeshPhongMaterial(behindLines)
  const angle = (zebraAngle * Math.PI) / 180
  material.onBeforeCompile = (shader) => {
    shader.uniforms.stripes = { value: zebraStripes }
    shader.uniforms.cylinder = { value: new Vector2(-Math.sin(angle), Math.cos(angle)) }
    shader.fragmentShader = `uniform float stripes;\nuniform vec2 cylinder;\n${shader.fragmentShader}`.replace(
      '#include <opaque_fragment>',
      `vec3 toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(vViewPosition);
       float phase = stripes * asin(clamp(dot(reflect(-toEye, normal).xy, cylinder), -1.0, 1.0)) / PI + 0.25;
       // The share of the pixel that is light: the integral of a square wave, which fades to grey and does not shimmer.
       float width = max(fwidth(phase), 1e-4);
       vec2 ends = phase + vec2(-0.5, 0.5) * width;
       vec2 sums = 0.5 * floor(ends) + min(fract(ends), 0.5);
       gl_FragColor = vec4(vec3(mix(0.01, 0.9, clamp((sums.y - sums.x) / width, 0.0, 1.0))), 1.0);`,
    )
  }
  return new Mesh(skinGeometry(skin), material)
}
