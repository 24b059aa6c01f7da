import type { Command } from "commander";

export function defineStress(_program: Command): void {}
