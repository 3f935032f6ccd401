import type { GeometryObject } from '../../geometry/object.ts'
import type { Loft } from '../../geometry/shapes.ts'
import { vectorAt, type Vector } from '../../geometry/vector.ts'
import { curveOf } from '../../sources/curve-of.ts'
import { Refusal, UsageError } from '../../task/refusal.ts'
import { defineOperation } from '../operation.ts'
import { built, curvesOf } from './built.ts'
import { withoutFacets } from './faceted-sections.ts'

const MOST_SECTIONS = 200
const MOST_GUIDES = 32

/** The place of a list of one point. */
const pointOf = ({ shape }: GeometryObject): Vector | undefined =>
  shape.type === 'samples' && shape.points.length === 3 ? vectorAt(shape.points, 0) : undefined

export const loftOperation = defineOperation({
  id: 'loft',
  label: 'Loft',
  help: 'A surface through sections, in their order. Their directions, seams and corners are matched.',
  example: 'sections.dxf -o hull.step',
  inputs: {
    kinds: ['curve'],
    min: 1,
    max: MOST_SECTIONS,
    takesPoints: true,
    prompt: `2 to ${MOST_SECTIONS} section curves, in order`,
  },
  parameters: {
    straight: {
      type: 'boolean',
      label: 'Straight',
      help: 'Go straight from each section to the next.',
      default: false,
    },
    loop: { type: 'boolean', label: 'Loop', help: 'Go on from the last section back to the first.', default: false },
    tight: {
      type: 'boolean',
      label: 'Tight',
      help: 'Stay smooth, but keep between neighbouring sections.',
      default: false,
      when: ({ straight }) => !straight,
    },
    keepSeams: {
      type: 'boolean',
      label: 'Keep seams',
      help: 'Join the sections start to start as they were drawn, which keeps a twist.',
      default: false,
    },
    keepFacets: {
      type: 'boolean',
      label: 'Keep facets',
      help: 'Go through faceted sections, such as those of a mesh, exactly: with a crease at every vertex.',
      default: false,
    },
    startPoint: {
      type: 'vector',
      label: 'Start point',
      help: 'A point to start from, before the first section.',
      unit: 'length',
    },
    endPoint: {
      type: 'vector',
      label: 'End point',
      help: 'A point to end in, after the last section.',
      unit: 'length',
    },
    guides: {
      type: 'integer',
      label: 'Guides',
      help: 'How many of the curves, counted from the last, are guides. The surface follows each, and each must meet every section.',
      default: 0,
      min: 0,
      max: MOST_GUIDES,
    },
  },
  run(objects, { straight, loop, tight, keepSeams, keepFacets, startPoint, endPoint, guides }, task) {
    const count = Math.max(0, objects.length - guides)
    const [first, last] = [0, count - 1].map((at) => (count > 1 ? pointOf(objects[at]) : undefined))
    if ((first && startPoint) || (last && endPoint))
      throw new UsageError('The loft has two points at one end. Give one of them.')
    const [start, end] = [first ?? startPoint, last ?? endPoint]
    const sections = objects.slice(first ? 1 : 0, last ? count - 1 : count)
    const guideCurves = objects.slice(count)
    const stray = [...sections, ...guideCurves].find(pointOf)
    if (stray) throw new Refusal(`${stray.name} is one point. Only the first or the last section of a loft may be one.`)
    if (sections.length < (start || end ? 1 : 2)) {
      const found = `${sections.length}${guides > 0 ? ' besides the guides' : ''}`
      throw new Refusal(`Loft needs 2 section curves, or one and a point, and its input has ${found}. Add a section.`)
    }
    if (loop && (start || end))
      throw new Refusal('A loop has no end to put a point at. Leave the point out, or turn Loop off.')
    if (loop && count < 3) throw new Refusal('A loop needs three sections or more. Add one, or turn Loop off.')
    const closed = sections.filter((section) => curveOf(curvesOf([section])[0]).closed)
    if (closed.length > 0 && closed.length < sections.length) {
      task.warn(`${closed[0].name} is closed and another section is open, so the loft is open along that side.`)
    }
    const construction: Loft = {
      kind: 'loft',
      straight,
      loop,
      ...(tight && { tight }),
      ...(keepSeams && { keepSeams }),
      ...(start && { start }),
      ...(end && { end }),
      ...(guides > 0 && { guides }),
    }
    const through = keepFacets ? curvesOf(sections) : withoutFacets(curvesOf(sections), task)
    return { objects: [built('Loft', construction, [...through, ...curvesOf(guideCurves)], task)] }
  },
})
