import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

/** Milliseconds since the epoch, or 0 for a file that is not there. */
export const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Runs a command with its output on standard error, and exits if it fails. */
export function mustRun(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs a folder's locked packages unless they are already there. */
export function install(folder, ...flags) {
  if (modified(join(folder, "node_modules/.package-lock.json")) >= modified(join(folder, "package-lock.json"))) return;
  console.error("Installing packages…");
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error", ...flags];
  mustRun("npm", args, { cwd: folder, shell: process.platform === "win32" });
}
