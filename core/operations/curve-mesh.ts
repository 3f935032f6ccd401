import { curveMesh } from '../curving/curve-mesh.ts'
import type { CurvingMethod } from '../curving/placement.ts'
import { dimensionOf, type CurvedMesh } from '../geometry/curved-mesh.ts'
import type { GeometryObject } from '../geometry/object.ts'
import { kindOf, type Shape } from '../geometry/shapes.ts'
import { Refusal, UsageError } from '../task/refusal.ts'
import { defineOperation } from './operation.ts'

/** Gmsh has no hexahedron of a higher order. */
const MOST_DEGREE = { quadrilaterals: 10, hexahedra: 9 }

export const curvingChoices = [
  { value: 'l2', label: 'Least distance' },
  { value: 'classical', label: 'Even steps' },
]

/** Tells the mesh from its part, in whatever order they were given. */
export function meshAndPart(objects: GeometryObject[]): { name: string; mesh: CurvedMesh; part: Shape[] } {
  const meshes = objects.flatMap(({ name, shape }) => (shape.type === 'curved-mesh' ? [{ name, mesh: shape }] : []))
  const facets = objects.find(({ shape }) => shape.type === 'mesh')
  const part = objects.map(({ shape }) => shape).filter((shape) => !['mesh', 'curved-mesh'].includes(kindOf(shape)))
  if (facets && meshes.length === 0) {
    throw new Refusal(
      `"${facets.name}" has triangles, tetrahedra, prisms or pyramids, and only quadrilaterals and hexahedra can be curved. In Gmsh, set Mesh.SubdivisionAlgorithm = 2 for hexahedra, or Mesh.RecombineAll = 1 with Mesh.SubdivisionAlgorithm = 1 for quadrilaterals.`,
    )
  }
  if (facets)
    throw new Refusal(
      `The part "${facets.name}" is made of flat triangles. Give the CAD part, or fit a smooth skin to it first.`,
    )
  if (meshes.length !== 1 || part.length === 0) {
    throw new Refusal(
      'Curving needs one mesh of quadrilaterals or hexahedra from Gmsh, and its part: a solid, surfaces or plane curves. Give both.',
    )
  }
  return { ...meshes[0], part }
}

function checkDegree(mesh: CurvedMesh, degree: number): void {
  const cells = dimensionOf(mesh) === 3 ? 'hexahedra' : 'quadrilaterals'
  if (degree > MOST_DEGREE[cells])
    throw new UsageError(`The degree of ${cells} can be ${MOST_DEGREE[cells]} at most; it is ${degree}.`)
}

export const curveMeshOperation = defineOperation({
  id: 'curve-mesh',
  label: 'Curved mesh',
  help: 'Raise the order of a Gmsh mesh of quadrilaterals or hexahedra, with its nodes where it lies nearest to the part.',
  example: 'elbow.msh elbow.step --degree 4 -o curved.msh',
  inputs: { kinds: ['curved-mesh', 'mesh', 'solid', 'surface', 'curve'], min: 1, prompt: 'a Gmsh mesh and its part' },
  replacesInputs: true,
  parameters: {
    degree: {
      type: 'integer',
      label: 'Degree',
      help: 'The order of the elements.',
      min: 1,
      max: MOST_DEGREE.quadrilaterals,
      default: 4,
    },
    method: {
      type: 'choice',
      label: 'Method',
      help: 'Where the nodes go: where the error is least, or at even steps as Gmsh puts them.',
      choices: curvingChoices,
      default: 'l2',
    },
    minJacobian: {
      type: 'number',
      label: 'Least Jacobian ratio',
      help: 'The least min J / max J that any element may have.',
      min: 0,
      max: 0.95,
    },
    reach: {
      type: 'number',
      label: 'Reach',
      help: "How far from the part a vertex of the boundary may be; by default 1e-4 of the mesh's size.",
      positive: true,
      unit: 'length',
    },
    partial: {
      type: 'boolean',
      label: 'Partial',
      help: 'The part is only some of the boundary; leave the rest straight.',
      default: false,
    },
  },
  run(objects, options, task) {
    const { name, mesh, part } = meshAndPart(objects)
    checkDegree(mesh, options.degree)
    return {
      objects: [{ name, ...curveMesh(mesh, part, { ...options, method: options.method as CurvingMethod }, task) }],
    }
  },
})
