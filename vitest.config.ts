import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["**/*.test.ts"],
    exclude: ["**/node_modules", ".next", "dist"],
    globalSetup: "testing/global-setup.ts",
    // Most tests wait on Postgres or a socket, so two fit even on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Loading the product anew for every file took a third of the run. So `vi.mock` cannot be used.
    isolate: false,
    setupFiles: "testing/fresh-start.ts",
    execArgv: ["--max-semi-space-size=64"],
    testTimeout: 30_000,
    hookTimeout: 60_000,
  },
});
