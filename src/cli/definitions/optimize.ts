import type { Command } from "commander";

export function defineOptimize(_program: Command): void {}
