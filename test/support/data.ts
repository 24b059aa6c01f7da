// Third-party files, which the project may not ship. They are in the folder that PLIMSOLL_TEST_DATA names.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "vitest";

const folder = process.env.PLIMSOLL_TEST_DATA;

/** As in `dataPath("mortality/t17.xml")`. */
export const dataPath = (name: string): string => resolve(folder ?? "", name);

/** A test that gets the paths of the files that it names. Without one of them it is skipped, and in CI it fails. */
export function testWithData(title: string, names: readonly string[], body: (...paths: string[]) => unknown): void {
  const missing = names.filter((name) => !folder || !existsSync(dataPath(name)));
  test(title, async ({ skip }) => {
    if (missing.length > 0) {
      const reason = `needs ${missing.join(", ")} in the folder that PLIMSOLL_TEST_DATA names (${folder || "not set"})`;
      if (process.env.CI === "true") throw new Error(`This test ${reason}.`);
      process.stderr.write(`SKIPPED: "${title}" ${reason}.\n`);
      skip(reason);
    }
    await body(...names.map(dataPath));
  });
}
