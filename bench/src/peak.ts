/** Loaded before a command with --import. It writes the process's peak memory in KiB as the last line of standard error. */
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => writeSync(2, `\n${process.resourceUsage().maxRSS}`));
