import path from "node:path";
import { ensurePackages } from "./packages.js";
import { ensureProduct } from "./product.js";
import { runNode } from "./run.js";

// Node 20 cannot run TypeScript, so a program in bench/ is bundled first.
const [entry = "", ...args] = process.argv.slice(2);
await ensurePackages({ dev: true });
if (!process.env.BENCH_SKIP_BUILD) await ensureProduct();
const { buildBench } = await import("./bundle.js");
if (!(await runNode([await buildBench(path.normalize(entry)), ...args]))) process.exit(1);
