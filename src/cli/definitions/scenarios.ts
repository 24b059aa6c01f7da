import type { Command } from "commander";
import { scenarioCommand, withSimulationOptions } from "../options.js";

export function defineScenarios(program: Command): void {
  const description = "test economic scenarios for martingales, and export them with --out";
  withSimulationOptions(scenarioCommand(program, "scenarios", description)).action(async (file, options) =>
    (await import("../commands/scenarios.js")).scenariosCommand(file, options),
  );
}
