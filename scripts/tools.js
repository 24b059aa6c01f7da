import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Milliseconds since the epoch, or 0 for a file that is not there. */
export const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Runs a command with its output on standard error, and exits if it fails. */
export function mustRun(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/** Whether each locked package is there in its version. An optional one may not suit this machine. */
function isInstalled(folder) {
  const packagesOf = (file) => JSON.parse(readFileSync(join(folder, file), "utf8")).packages;
  if (!modified(join(folder, "node_modules/.package-lock.json"))) return false;
  const present = packagesOf("node_modules/.package-lock.json");
  return Object.entries(packagesOf("package-lock.json")).every(
    ([path, { version, optional }]) => path === "" || (present[path] ? present[path].version === version : optional),
  );
}

/** Installs a folder's locked packages unless they are already there. */
export function install(folder, ...flags) {
  if (isInstalled(folder)) return;
  console.error("Installing packages…");
  // An npm that runs this script passes its own settings on, such as --global.
  const here = ["--global=false", "--dry-run=false", "--include=dev"];
  const args = ["ci", ...here, "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error", ...flags];
  mustRun("npm", args, { cwd: folder, shell: process.platform === "win32" });
}

/** Writes LICENSES.txt beside a bundle, with the notices of the packages among its inputs. */
export function writeLicences({ inputs }, outdir) {
  const packages = new Set(
    Object.keys(inputs).flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const holders = new Map();
  for (const folder of packages) {
    const notices = readdirSync(folder).filter((name) => /^(licen[cs]e|notice)/i.test(name));
    const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const text = notices.map((file) => readFileSync(join(folder, file), "utf8")).join("\n") || `Licence: ${license}`;
    holders.set(text, [...(holders.get(text) ?? []), name]);
  }
  const sections = [...holders].map(([text, names]) => `== ${names.join(", ")}\n\n${text}`);
  writeFileSync(join(outdir, "LICENSES.txt"), sections.join("\n\n"));
}
