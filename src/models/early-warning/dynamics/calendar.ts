/** The reporting dates of shaders/early-warning/dynamics/reporting.wgsl, placed on the grid in double precision. */
import { wholePeriods } from "./terms.js";

export type ReportingDate = Readonly<Record<"time" | "deadline" | "step" | "endsStep", number>>;

/** As in the shader. */
export const NEVER = 1e30;

/** Evenly spaced from the start. The maturity is always the last, so the last period may be short. */
export function reportingDates(datesPerYear: number, maturity: number, grace: number, steps: number): ReportingDate[] {
  const count = wholePeriods(datesPerYear * maturity);
  const timeOf = (date: number): number => (date < count ? date / datesPerYear : maturity);
  const gracePeriods = wholePeriods(grace * datesPerYear);
  return Array.from({ length: count }, (_, before) => {
    const time = timeOf(before + 1);
    const position = (time / maturity) * steps;
    const step = wholePeriods(position) - 1;
    return {
      time,
      deadline: time + grace <= maturity * (1 + 1e-12) ? timeOf(before + 1 + gracePeriods) : NEVER,
      step,
      endsStep: Number(position >= (step + 1) * (1 - 1e-12)),
    };
  });
}
