import { exact, InputError, loadScenario, type RunResult, run, scr, withFields } from "plimsoll";
import annuity from "./own-model/annuity.js";

const result: RunResult = await run(withFields(loadScenario("savings.yaml"), { "market.rate": 0.02 }));
export const error: number | undefined = result.metrics.ownFunds?.stdError;
export const capital = (): Promise<unknown> => scr(result.scenario, { method: "nested", backend: "wasm" });
export const isRefusal = (thrown: unknown): boolean => thrown instanceof InputError;

const policy = annuity.scenario({
  market: { rate: "3%", volatility: 0.2 },
  contract: { premium: 1, term: 10, fee: 0.01 },
  life: { age: 50 },
});
export const ratchet: "none" | "yearly" = policy.contract.ratchet;
export const { metrics } = exact(policy);

// @ts-expect-error There is no such backend.
await run(policy, { backend: "cuda" });
// @ts-expect-error The contract and the life are missing.
annuity.scenario({ market: policy.market });
// @ts-expect-error A checked rate is a number.
export const rate: string = policy.market.rate;
