import type { Sweep } from '../../geometry/shapes.ts'
import { defineOperation } from '../operation.ts'
import { built, curvesOf, unitVector } from './built.ts'

export const sweepOperation = defineOperation({
  id: 'sweep',
  label: 'Sweep',
  help: 'The surface that a profile traces along a path: a pipe, a spring, a thread or an auger.',
  example: '--curve "cos(t), sin(t)" --range=0:2*pi track.csv -o tube.stl',
  inputs: { kinds: ['curve'], min: 2, max: 2, prompt: 'a profile curve, then a path' },
  parameters: {
    profile: {
      type: 'choice',
      label: 'Profile',
      help: 'Where the profile starts. Automatic keeps one that already stands across the path, and carries any other to it.',
      default: 'auto',
      choices: [
        { value: 'auto', label: 'Automatic' },
        { value: 'carry', label: 'Carry to the path' },
        { value: 'keep', label: 'Keep in place' },
      ],
    },
    frame: {
      type: 'choice',
      label: 'Frame',
      help: "How the profile turns as it goes. Minimal rolls least; Frenet keeps to the path's normal, as a thread does; fixed stays upright.",
      default: 'minimal',
      choices: [
        { value: 'minimal', label: 'Least roll' },
        { value: 'frenet', label: 'Frenet' },
        { value: 'fixed', label: 'Fixed axis' },
      ],
    },
    up: {
      type: 'vector',
      label: 'Up',
      help: 'The axis of a fixed frame, and where the top of a carried profile points at the start. The default is Z.',
    },
    twist: {
      type: 'number',
      label: 'Twist',
      help: 'How far the profile turns about the path from end to end, as a right-handed screw.',
      default: 0,
      min: -360_000,
      max: 360_000,
      unit: 'degrees',
    },
    scale: {
      type: 'number',
      label: 'End scale',
      help: 'The size of the profile at the end of the path, as a factor: 0 for a point.',
      default: 1,
      min: 0,
      max: 1000,
    },
  },
  run(objects, { profile, frame, up, twist, scale }, task) {
    const construction: Sweep = {
      kind: 'sweep',
      ...((profile === 'keep' || profile === 'carry') && { profile }),
      ...((frame === 'frenet' || frame === 'fixed') && { frame }),
      ...(up && { up: unitVector(up, 'up direction') }),
      ...(twist !== 0 && { twist: Math.PI * (twist / 180) }),
      ...(scale !== 1 && { scale }),
    }
    return { objects: [built('Sweep', construction, curvesOf(objects), task)] }
  },
})
