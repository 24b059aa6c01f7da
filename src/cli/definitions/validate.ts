import type { Command } from "commander";
import { withSimulationOptions } from "../options.js";

export function defineValidate(program: Command): void {
  const command = program
    .command("validate")
    .description("reproduce the papers' tables and cross-check the backends")
    .argument("[studies...]", "names from --list, or their first words, such as tu; by default all")
    .option("--list", "name the studies, and run none")
    .option("--json", "print the result as JSON")
    .option("--out <dir>", "write result.json, CSV tables, results.xlsx and report.html to this folder");
  withSimulationOptions(command).action(async (studies, options) =>
    (await import("../commands/validate.js")).validateCommand(studies, options),
  );
}
