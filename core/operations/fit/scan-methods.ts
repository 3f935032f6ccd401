import type { Cloud, Mesh, Shape } from '../../geometry/shapes.ts'
import { fitSheet } from '../../scan/fit-sheet.ts'
import { fitSkin } from '../../scan/fit-skin.ts'
import { cloudRegion, meshRegion } from '../../scan/region.ts'
import { Refusal } from '../../task/refusal.ts'
import type { ScanMethod } from './method.ts'

export const isScan = (shape: Shape): shape is Mesh | Cloud => shape.type === 'mesh' || shape.type === 'cloud'

export const scanMethods: ScanMethod[] = [
  {
    name: 'skin',
    label: 'Smooth skin',
    kinds: ['mesh'],
    options: ['tolerance', 'creaseAngle', 'faces', 'region'],
    fit(source, { region, ...options }, task) {
      if (source.type === 'cloud')
        throw new Refusal('A skin needs a mesh. For one surface over a cloud, use the method spline.')
      return fitSkin(region ? meshRegion(source, region) : source, options, task)
    },
  },
  {
    name: 'spline',
    label: 'Spline',
    kinds: ['mesh', 'cloud'],
    options: ['tolerance', 'region'],
    fit(source, { region, tolerance }, task) {
      const part = !region ? source : source.type === 'mesh' ? meshRegion(source, region) : cloudRegion(source, region)
      return fitSheet(part, { tolerance }, task)
    },
  },
]
