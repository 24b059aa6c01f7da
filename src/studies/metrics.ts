import { InputError } from "../errors.js";
import { didYouMean } from "../io/nearest.js";
import { modelOf, type Scenario } from "../models/registry.js";

/** The metrics to compute: those asked for, or else all that the scenario has. */
export function chooseMetrics(scenario: Scenario, asked?: readonly string[]): string[] {
  const model = modelOf(scenario);
  const known = model.metricNames(scenario);
  const choice = `The metrics are ${known.join(", ")}.`;
  if (asked?.length === 0) throw new InputError(`No metric was named. ${choice}`);
  for (const name of asked ?? []) {
    if (known.includes(name)) continue;
    const field = model.missingFor(name);
    if (field) throw new InputError(`The metric ${name} needs the field ${field}.`);
    throw new InputError(`There is no metric ${JSON.stringify(name)}.${didYouMean(name, known)} ${choice}`);
  }
  return [...new Set(asked ?? known)];
}
