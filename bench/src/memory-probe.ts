/** Values the example on wasm with the number of paths given as the argument, and prints this process's peak memory. */
import { loadScenario, run, withFields } from "../../dist/index.js";
import { checkEstimates } from "./check.js";
import { EXAMPLE } from "./commands.js";

const fields = { "simulation.paths": Number(process.argv[2]), "simulation.varianceReduction": "none" };
checkEstimates("wasm", await run(withFields(loadScenario(EXAMPLE), fields), { backend: "wasm" }));
// KiB, worker threads included.
console.log(`${process.resourceUsage().maxRSS}`);
