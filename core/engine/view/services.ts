import type { InputFile, ReadOptions, ReadResult } from '../../formats/format.ts'
import { readFile } from '../../formats/table.ts'
import { evaluateConstant } from '../../formula/constant.ts'
import type { GeometryObject } from '../../geometry/object.ts'
import type { Shape } from '../../geometry/shapes.ts'
import { scaling, transformShape } from '../../geometry/transform.ts'
import { study, type StudyOptions } from '../../operations/study/study.ts'
import type { Plan } from '../../task/plan.ts'
import type { Task } from '../../task/task.ts'
import { anchorOn, anchorsAt } from './anchors.ts'
import { combOf } from './comb.ts'
import { deviationOf } from './deviation.ts'
import { displayOf } from './display.ts'
import { fieldOf } from './field.ts'
import { findingsOf } from './inspect.ts'
import { outlineOf } from './outline.ts'
import { snapsOf } from './snaps.ts'
import { partFigures } from './solid-parts.ts'

/** A file as it would be read, without its bulk. */
export interface FilePreview extends Omit<ReadResult, 'objects'> {
  objects: number
  /** SVG path data. */
  outline: string
}

function previewFile({ file, options }: { file: InputFile; options: ReadOptions }, task: Task): FilePreview {
  const { objects, ...rest } = readFile(file, options, task)
  return {
    ...rest,
    objects: objects.length,
    outline: outlineOf(
      objects.map(({ shape }) => shape),
      1500,
    ),
  }
}

function rescale({ objects, factor }: { objects: GeometryObject[]; factor: number }): GeometryObject[] {
  return objects.map((object) => ({
    ...object,
    shape: transformShape(object.shape, scaling([factor, factor, factor])),
  }))
}

/** What the engine computes for the window alone. */
export const viewHandlers = {
  display: ({ objects }: { objects: GeometryObject[] }) => displayOf(objects),
  inspect: findingsOf,
  comb: combOf,
  parts: partFigures,
  deviation: deviationOf,
  field: fieldOf,
  study: ({ source, options }: { source: Shape; options: StudyOptions }, task: Task) => study(source, options, task),
  constant: ({ text }: { text: string }) => evaluateConstant(text),
  snaps: snapsOf,
  anchorOn,
  anchorsAt,
  previewFile,
  rescale,
}

type Handlers = typeof viewHandlers
type Planned<Result> = Result extends Plan<infer Final> ? Final : Result

export type ViewServices = {
  [Name in keyof Handlers]: (call: Parameters<Handlers[Name]>[0]) => Planned<ReturnType<Handlers[Name]>>
}
