// Turns shaders, examples and the Web Worker into modules, so that the library needs no files and no bundler plug-in.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

function write(name, text) {
  const file = join(root, "src/generated", name);
  const content = `// Written by scripts/embed.js.\n${text}\n`;
  if (!existsSync(file) || readFileSync(file, "utf8") !== content) writeFileSync(file, content);
}

function embed(folder, pattern) {
  const names = readdirSync(join(root, folder), { recursive: true }).filter((name) => pattern.test(name));
  const texts = names.sort().map((name) => [name.replaceAll(sep, "/"), readFileSync(join(root, folder, name), "utf8")]);
  write(`${folder}.ts`, `export const ${folder} = ${JSON.stringify(Object.fromEntries(texts), null, 2)};`);
}

mkdirSync(join(root, "src/generated"), { recursive: true });
embed("shaders", /\.wgsl$/);
embed("examples", /\.(yaml|csv)$/);
write(
  "version.ts",
  `export const version = "${JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version}";`,
);

const { outputFiles } = buildSync({
  entryPoints: [join(root, "src/backends/web/cpu-worker.ts")],
  bundle: true,
  target: "es2022",
  minify: true,
  write: false,
});
write("cpu-worker.ts", `export const cpuWorker: string = ${JSON.stringify(outputFiles[0].text)};`);
