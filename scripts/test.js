import { ensurePackages } from "./packages.js";
import { ensureProduct } from "./product.js";
import { fail, runNode } from "./run.js";

await ensurePackages({ dev: true });
await ensureProduct();
const unitsPassed = await runNode(["node_modules/vitest/vitest.mjs", "run"]);

const { ensureBrowser } = await import("./browser.js");
await ensureBrowser();
const browserPassed = await runNode(["node_modules/@playwright/test/cli.js", "test"]);

if (!unitsPassed) fail("Unit or integration tests failed; see above.");
if (!browserPassed) fail("Browser tests failed; see above.");
