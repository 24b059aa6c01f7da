import { init } from "../../node/init.js";

export function initCommand(model: string, folder: string): void {
  const files = init(model, folder);
  const scenario = /^[\w./\\:-]+$/.test(files[0]!) ? files[0] : `"${files[0]}"`;
  process.stderr.write(`Wrote ${files.join(", ")}. Value it with:\n  plimsoll run ${scenario}\n`);
}
