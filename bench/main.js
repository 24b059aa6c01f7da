// Installs and compiles the benchmark, then runs it. Its packages are kept apart so that `npm start` does not fetch them.
import { fileURLToPath } from "node:url";
import { install, mustRun } from "../scripts/tools.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
// The optional package is gpu.js's `gl`, a native add-on that would have to be built.
install("bench", "--omit=optional");
mustRun(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "bench"]);
await import("./dist/cli.js");
