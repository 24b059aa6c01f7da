// The commands and their options. Each command's code loads only when it runs, to keep start-up short.
import { Command, InvalidArgumentError, Option } from "commander";
import { backendChoices } from "../backends/backend.js";
import { version } from "../generated/version.js";

function addAssignment(assignment: string, earlier: readonly string[] = []): string[] {
  return [...earlier, assignment];
}

function addMetrics(list: string, earlier: readonly string[] = []): string[] {
  const names = list.split(/[\s,]+/).filter((name) => name !== "");
  if (names.length === 0) throw new InvalidArgumentError("Expected names of metrics, separated by commas.");
  return [...new Set([...earlier, ...names])];
}

export const program = new Command("plimsoll")
  .description("A Monte Carlo engine for life-insurance solvency.")
  .version(version)
  .showHelpAfterError("Add --help for the commands and their options.")
  .exitOverride();

function valuation(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<file>", "a scenario in YAML or JSON")
    .option("--set <field=value>", "override a field, as in market.volatility=25%; repeatable", addAssignment)
    .option("--metrics <a,b>", "compute only these metrics", addMetrics)
    .option("--json", "print the result as JSON")
    .option("--out <dir>", "write result.json and metrics.csv to this folder");
}

valuation("run", "value a scenario by simulation, beside the exact values")
  .addOption(new Option("--backend <name>", "where the paths run").choices(backendChoices).default("auto"))
  .option("--paths <n>", "paths to simulate, as in 1e6 or 1_000_000")
  .option("--seed <seed>", "a number or any text")
  .option("--threads <n>", "CPU threads to use")
  .action(async (file, options) => (await import("./commands/run.js")).runCommand(file, options));

valuation("exact", "value a scenario by formula").action(async (file, options) =>
  (await import("./commands/exact.js")).exactCommand(file, options),
);

program
  .command("init")
  .description("write a starter scenario; never overwrites")
  .argument("<model>", "the model's name, such as early-warning")
  .argument("[dir]", "the folder to write to", ".")
  .action(async (model, folder) => (await import("./commands/init.js")).initCommand(model, folder));

program
  .command("doctor")
  .description("show which backends can run here, and how to get the others")
  .option("--json", "print the findings as JSON")
  .action(async (options) => (await import("./commands/doctor.js")).doctorCommand(options));
