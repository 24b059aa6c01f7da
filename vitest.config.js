import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** Vitest starts with the longest files. Those of validation/ are short and slow, and would leave cores idle at the end. */
class ValidationFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (moduleId.includes("/validation/") ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts", "validation/**/*.test.ts"],
    // Leaves the user's own cache of native kernels alone.
    env: { PLIMSOLL_CACHE: fileURLToPath(new URL("node_modules/.cache/plimsoll", import.meta.url)) },
    // Node loads the build itself. Vite would turn each use of an import into a call, which slows numerical code.
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
    sequence: { sequencer: ValidationFirst },
    testTimeout: 180_000,
    hookTimeout: 60_000,
    // Many tests wait for a browser, a server or a lock. Vitest would cap a percentage at 100.
    maxWorkers: availableParallelism() + 1,
  },
});
