import { defineConfig } from "@playwright/test";
import { findBrowser } from "./scripts/browser.js";

export default defineConfig({
  testDir: "e2e",
  testIgnore: "**/installation/**",
  testMatch: "**/*.spec.ts",
  globalSetup: "./testing/global-setup.ts",
  forbidOnly: Boolean(process.env.CI),
  // Each worker runs a browser and a whole product. One has the processors while the other waits for a timer.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    screenshot: "only-on-failure",
    actionTimeout: 20_000,
    contextOptions: { reducedMotion: "reduce" },
    launchOptions: {
      executablePath: findBrowser(),
      args: ["--disable-background-networking", "--disable-gpu", `--js-flags=${process.env.TEST_V8_FLAGS ?? ""}`],
    },
  },
});
