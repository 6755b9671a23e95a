import path from "node:path";
import { ensurePackages } from "./packages.js";
import { ensureProduct } from "./product.js";
import { runNode } from "./run.js";

// Node 20 cannot run TypeScript, so a benchmark or other tool is bundled first.
const [entry = "", ...args] = process.argv.slice(2);
await ensurePackages({ dev: true });
await ensureProduct();
const { buildTool } = await import("./bundle.js");
if (!(await runNode([await buildTool(path.normalize(entry)), ...args]))) process.exit(1);
