// Bundles the command line. Loading its few hundred modules one by one takes longer than most commands' work.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const outdir = "dist/bin";
rmSync(outdir, { recursive: true, force: true });
const { metafile } = buildSync({
  // The workers are found by name, beside the code that starts them.
  entryPoints: {
    plimsoll: "dist/cli/main.js",
    "cpu-worker": "dist/backends/node/cpu-worker.js",
    "dawn-worker": "dist/backends/node/dawn-worker.js",
  },
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["webgpu", "bullmq", "ioredis"],
  minifyWhitespace: true,
  legalComments: "none",
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  metafile: true,
});
chmodSync(join(outdir, "plimsoll.js"), 0o755);

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
);
const holders = new Map();
for (const folder of packages) {
  const notices = readdirSync(folder).filter((name) => /^(licen[cs]e|notice)/i.test(name));
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const text = notices.map((file) => readFileSync(join(folder, file), "utf8")).join("\n") || `Licence: ${license}`;
  holders.set(text, [...(holders.get(text) ?? []), name]);
}
writeFileSync(
  join(outdir, "LICENSES.txt"),
  [...holders].map(([text, names]) => `== ${names.join(", ")}\n\n${text}`).join("\n\n"),
);
