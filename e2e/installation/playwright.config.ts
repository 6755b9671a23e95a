import { defineConfig } from "@playwright/test";
import base from "../../playwright.config";

// Apart from `npm test`, because these install from the registry and take minutes.
export default defineConfig({
  ...base,
  testDir: ".",
  testIgnore: [],
  outputDir: "../../test-results",
  globalSetup: "../../testing/global-setup.ts",
  workers: 1,
  timeout: 900_000,
});
