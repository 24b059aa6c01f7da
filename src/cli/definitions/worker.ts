import type { Command } from "commander";

export function defineWorker(_program: Command): void {}
