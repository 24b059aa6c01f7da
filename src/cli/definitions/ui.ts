import { type Command, InvalidArgumentError } from "commander";

/** The browser keeps edits by address, so the port stays the same from one start to the next. */
const DEFAULT_PORT = 7546;

function port(written: string): number {
  if (/^\d+$/.test(written) && Number(written) <= 65_535) return Number(written);
  throw new InvalidArgumentError("Expected a whole number from 0 to 65535.");
}

export function defineUi(program: Command): void {
  program
    .command("ui")
    .description("serve the web app to this machine")
    .option("--port <n>", "the port on 127.0.0.1; 0 takes any free one", port, DEFAULT_PORT)
    .action(async (options) => (await import("../commands/ui.js")).uiCommand(options));
}
