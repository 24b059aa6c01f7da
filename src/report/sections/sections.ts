import { type Section, section, table } from "../blocks.js";
import type { Finished } from "../finished.js";

export function sectionsOf({ result }: Finished): Section[] {
  const metrics = "metrics" in result ? Object.entries(result.metrics) : [];
  return [section("Results", table([["metric", "value"], ...metrics.map(([name, { value }]) => [name, `${value}`])]))];
}
