import { fitEdgesJob, fitPatchesJob } from '../reparametrization/surface/jobs.ts'
import type { Job } from '../task/plan.ts'
import { fitCurveJob } from './fit/fit.ts'
import { studyRunJob } from './study/run.ts'
import { meshRunJob } from './study/mesh-run.ts'

/** Every job that a plan may yield, so that a pool's worker can find it by name. */
export const jobs: Job<never, unknown>[] = [fitCurveJob, fitEdgesJob, fitPatchesJob, studyRunJob, meshRunJob]
