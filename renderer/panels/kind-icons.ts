import { Box, Grip, Spline, Square, Triangle, type LucideIcon, Grid3x3 } from 'lucide-vue-next'
import type { ShapeKind } from '../../core/geometry/shapes.ts'

export const kindIcons: Record<ShapeKind, LucideIcon> = {
  curve: Spline,
  surface: Square,
  mesh: Triangle,
  cloud: Grip,
  solid: Box,
  'curved-mesh': Grid3x3,
}
