import { layerOf, type ModelObject } from '../../core/project/model.ts'
import type { Feature, Project } from '../../core/project/project.ts'
import { Color } from 'three'
import type { Theme } from '../stores/view.ts'

export const sceneColours = {
  dark: {
    background: '#1c1f24',
    grid: '#8b95a5',
    ink: '#e8ebf0',
    edge: '#14171b',
    selection: '#ffd23f',
    halo: '#6b5c22',
    source: '#79b8ff',
    derived: '#4fd6b0',
    fit: '#ff9a52',
    comb: '#c792ea',
    alarm: '#ff5470',
    locked: '#59616d',
  },
  light: {
    background: '#f3f5f8',
    grid: '#5b6677',
    ink: '#1c2330',
    edge: '#253041',
    selection: '#e8a400',
    halo: '#ffe27a',
    source: '#2f74d0',
    derived: '#0f9470',
    fit: '#e0620d',
    comb: '#8e44c9',
    alarm: '#d91a3c',
    locked: '#aeb5c0',
  },
}

export type SceneColours = (typeof sceneColours)[Theme]

export const axisColours = ['#e5534b', '#3fa856', '#4184e4']

/** The object's colour, or its layer's, or else one that tells sources, fits and other results apart. */
export function colourOf(project: Project, feature: Feature, object: ModelObject | undefined, theme: Theme): string {
  const role = feature.operation === 'fit' ? 'fit' : feature.inputs.length > 0 ? 'derived' : 'source'
  return (object ?? feature).color ?? layerOf(project, object ?? {})?.color ?? sceneColours[theme][role]
}

const WITHIN_BAND = '#58b368'

/** Green within the band; beyond it, ever deeper blue inside the other shape and red outside, up to `largest`. */
export function deviationColour(value: number, band: number, largest: number): string {
  if (Math.abs(value) <= band) return WITHIN_BAND
  const place = 4 + Math.sign(value) * (0.8 + 3.2 * Math.min(1, (Math.abs(value) - band) / (largest - band)))
  const below = Math.min(7, Math.floor(place))
  const [from, to] = [below, below + 1].map((stop) => new Color(colourMaps.diverging[stop]))
  return `#${from.lerp(to, place - below).getHexString()}`
}

/** Stops of perceptually even colour maps: viridis (van der Walt and Smith) and cool–warm (Moreland). */
export const colourMaps = {
  sequential: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  diverging: ['#3b4cc0', '#6282ea', '#8db0fe', '#b8d0f9', '#dddddd', '#f5c4ad', '#f49a7b', '#de604d', '#b40426'],
}
