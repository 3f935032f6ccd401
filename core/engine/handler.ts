import { readFile, writeFile } from '../formats/table.ts'
import type { Shape } from '../geometry/shapes.ts'
import { operationNamed } from '../operations/table.ts'
import { findNonFinite, finiteResult } from '../project/finite.ts'
import { readProject, writeProject } from '../project/project-file.ts'
import { withModules } from '../task/on-demand.ts'
import { runPlanOn, type Plan, type Pool } from '../task/plan.ts'
import { messageOf } from '../task/refusal.ts'
import type { Task } from '../task/task.ts'
import type { CallOf, EnginePort, Reply, Request, ResultOf, ServiceName } from './protocol.ts'
import { throttle } from './throttle.ts'
import type { ViewServices } from './view/services.ts'
import { viewHandlers } from './view/services.ts'

type Handlers<Names extends ServiceName> = {
  [Name in Names]: (call: CallOf<Name>, task: Task<Shape>) => ResultOf<Name> | Plan<ResultOf<Name>>
}

const PROGRESS_INTERVAL = 50
const PREVIEW_INTERVAL = 200

const projectHandlers: Handlers<Exclude<ServiceName, keyof ViewServices>> = {
  run: ({ operation, parameters, objects }, task) => operationNamed(operation).plan(objects, parameters, task),
  read: ({ file, options }, task) => readFile(file, options, task),
  write: ({ name, drawing, options }, task) => writeFile(name, drawing, options, task),
  open: readProject,
  save: writeProject,
}

const handlers: Record<ServiceName, (call: never, task: Task<Shape>) => unknown> = {
  ...viewHandlers,
  ...projectHandlers,
}

function reportingTask(id: number, post: (reply: Reply) => void, warnings: Set<string>): Task<Shape> {
  const whenProgressIsDue = throttle(PROGRESS_INTERVAL)
  const whenPreviewIsDue = throttle(PREVIEW_INTERVAL)
  let latestMessage: string | undefined
  return {
    progress(fraction, message) {
      latestMessage = message ?? latestMessage
      whenProgressIsDue(() =>
        post({ id, type: 'progress', fraction: Math.min(1, Math.max(0, fraction || 0)), message: latestMessage }),
      )
    },
    warn: (message) => void warnings.add(message),
    preview: (build) =>
      whenPreviewIsDue(() => {
        const shape = build()
        if (findNonFinite(shape) === undefined) post({ id, type: 'preview', shape })
      }),
  }
}

/** Answers one request with exactly one `result` or `error`. It never rejects. */
export async function handleRequest(
  { id, service, call }: Request,
  post: (reply: Reply) => void,
  pool?: Pool,
): Promise<void> {
  try {
    if (!Object.hasOwn(handlers, service)) throw new Error(`the engine has no service "${service}".`)
    const warnings = new Set<string>()
    const task = reportingTask(id, post, warnings)
    const plan = withModules(() => handlers[service](call as never, task))
    const result = finiteResult(await runPlanOn(plan, pool))
    post({ id, type: 'result', result, warnings: [...warnings] })
  } catch (error) {
    post({ id, type: 'error', message: messageOf(error) })
  }
}

/** Answers the requests that arrive on a port, one at a time and in order. */
export function serveEngine(port: EnginePort, pool?: Pool): void {
  let queue = Promise.resolve()
  port.listen((request) => {
    queue = queue.then(() => handleRequest(request, (reply) => port.post(reply), pool))
  })
}
