import { ensurePackages } from "./packages.js";
import { ensureProduct } from "./product.js";
import { fail, runNode } from "./run.js";

await ensurePackages({ dev: true });
await ensureProduct();
// The products and pages that tests start do not live long enough to repay the optimising compiler's work.
process.env.TEST_V8_FLAGS ??= "--max-opt=1 --max-semi-space-size=64";
const unitsPassed = await runNode(["node_modules/vitest/vitest.mjs", "run"]);

const { ensureBrowser } = await import("./browser.js");
await ensureBrowser();
const browserPassed = await runNode(["node_modules/@playwright/test/cli.js", "test"]);

if (!unitsPassed) fail("Unit or integration tests failed; see above.");
if (!browserPassed) fail("Browser tests failed; see above.");
