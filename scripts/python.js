import { spawnSync } from 'node:child_process'
import { installFromDebian } from './debian.js'

const SETTING = 'OSCULANT_PYTHON'

/** The modules that the interop tests import, each with its Debian package. */
const packages = { ezdxf: 'python3-ezdxf', gmsh: 'python3-gmsh', 'vtkmodules.vtkIOXML': 'python3-vtk9' }

/** Debian's packages belong to its own interpreter, which need not be the first on the path. */
const candidates = () => (process.env[SETTING] ? [process.env[SETTING]] : ['/usr/bin/python3', 'python3', 'python'])

function findPython() {
  const imports = `import ${Object.keys(packages).join(', ')}`
  return candidates().find((python) => spawnSync(python, ['-c', imports]).status === 0)
}

/** A Python that has ezdxf, Gmsh and VTK, installed if need be. */
export function obtainPython() {
  const python = findPython() ?? (!process.env[SETTING] && installFromDebian(Object.values(packages)) && findPython())
  if (python) return python
  throw new Error(
    `The interop tests need Python with ezdxf, Gmsh and VTK, and none of ${candidates().join(', ')} has all three.\n` +
      `On Debian or Ubuntu: sudo apt-get install ${Object.values(packages).join(' ')}\n` +
      `Elsewhere: pip install ezdxf gmsh vtk, and set ${SETTING} to that Python.`,
  )
}
