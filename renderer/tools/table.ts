import type { Operation } from '../../core/operations/operation.ts'
import { cuttingTool, filletTool, offsetTool, selectingTool } from './curve-edits.ts'
import { drawTool } from './draw.ts'
import { primitiveSteps } from './primitive-steps.ts'
import { primitiveTool } from './primitive.ts'
import type { ToolMaker } from './tool.ts'

/** The tool that takes an operation's inputs and parameters by clicks, if it has one. */
export function toolOf(operation: Operation): ToolMaker | undefined {
  const steps = primitiveSteps[operation.id]
  if (steps) return (done) => primitiveTool(operation, steps, done)
  const makers: Record<string, ToolMaker | undefined> = {
    polyline: (done) => drawTool('Polyline', done),
    offset: offsetTool,
    trim: () => cuttingTool(operation),
    extend: () => cuttingTool(operation),
    fillet: (done) => filletTool(operation, done),
    intersect: (done) => selectingTool(operation, done),
    project: (done) => selectingTool(operation, done),
  }
  return makers[operation.id]
}
