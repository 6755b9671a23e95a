import { defineConfig } from "@playwright/test";
import tests from "../playwright.config";

/** Measurements that need a browser. They print figures and pass or fail nothing on time. */
export default defineConfig({
  ...tests,
  testDir: ".",
  workers: 1,
  globalSetup: "../testing/global-setup.ts",
  outputDir: "../test-results",
});
