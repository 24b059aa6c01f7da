import type { AuditResult, TraceResult } from "../audit/results.js";
import type { OptimizeResult } from "../optimize/result.js";
import type { ExactResult, RunResult } from "../results.js";
import type { ScrResult } from "../solvency/results.js";
import type { StressResult } from "../stress/results.js";
import type { HullWhiteCalibration, VasicekCalibration } from "../studies/calibrate.js";
import type { ScenariosResult } from "../studies/scenarios.js";
import type { ValidationResult } from "../validate/results.js";

/** What each command gives. */
export interface Results {
  readonly run: RunResult;
  readonly exact: ExactResult;
  readonly stress: StressResult;
  readonly optimize: OptimizeResult;
  readonly scr: ScrResult;
  readonly scenarios: ScenariosResult;
  readonly audit: AuditResult;
  readonly trace: TraceResult;
  readonly paths: RunResult;
  readonly validate: ValidationResult;
  readonly calibrate: VasicekCalibration | HullWhiteCalibration;
}

export type Job = keyof Results;

/** A job with its result. */
export type Finished<Name extends Job = Job> = { [Each in Name]: { job: Each; result: Results[Each] } }[Name];
