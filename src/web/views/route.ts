// The view is in the address's fragment, which needs nothing of the server.
import { Store } from "../state/store.js";

export const views = {
  workbench: "Workbench",
  gallery: "Gallery",
  validate: "Validate",
  measure: "Measure",
} as const;
export type View = keyof typeof views;

const named = (): View =>
  Object.hasOwn(views, location.hash.slice(1)) ? (location.hash.slice(1) as View) : "workbench";

export const view = new Store(named());
addEventListener("hashchange", () => view.set(named()));

/** A phone has room for one side of the workbench at a time. */
export const side = new Store<"scenario" | "results">("results");

export function showWorkbench(shown: typeof side.value): void {
  side.set(shown);
  if (view.value !== "workbench") location.hash = "workbench";
}
