/** Values the scenario given first on wasm, with the paths given second, and prints this process's peak memory. */
import { loadScenario, run, withFields } from "../../dist/index.js";
import { checkEstimates } from "./check.js";

const fields = { "simulation.paths": Number(process.argv[3]), "simulation.varianceReduction": "none" };
const result = await run(withFields(loadScenario(process.argv[2]!), fields), { backend: "wasm" });
const { leakage } = result.metrics;
checkEstimates("wasm", leakage ? { ...result, metrics: { leakage: { ...leakage, exact: 0 } } } : result);
// KiB, worker threads included.
console.log(`${process.resourceUsage().maxRSS}`);
