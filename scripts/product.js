import { rmSync } from "node:fs";
import { rmdir } from "node:fs/promises";
import { staleParts, stamped } from "./freshness.js";
import { copyMonaco } from "./monaco.js";
import { ensurePackages } from "./packages.js";
import { makePortable } from "./portable.js";
import { inRoot } from "./root.js";
import { fail, runNode } from "./run.js";

const builders = {
  async server() {
    // Loaded late, since they may only just have been installed.
    const { build } = await import("esbuild");
    const { buildThreads, serverBundle } = await import("./bundle.js");
    rmSync(inRoot("dist/chunks"), { recursive: true, force: true });
    await Promise.all([build(serverBundle()), buildThreads()]).catch((error) =>
      fail(error.errors ? "The server could not be built; the reason is above." : error.message),
    );
  },
  async pages() {
    copyMonaco();
    const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" };
    // Next's progress lists each route, and marks options that are off with a cross, which reads as a failure.
    if (
      !(await runNode(["node_modules/next/dist/bin/next", "build"], { env, stdio: ["inherit", "ignore", "inherit"] }))
    )
      fail("The dashboard could not be built; the reason is above.");
    // In a container or CI, Next makes this for its telemetry setting, even with telemetry off. Only an empty one goes.
    await rmdir(inRoot("cache")).catch(() => {});
    makePortable();
  },
};

/** Installs and builds whatever is missing or older than the sources. */
export async function ensureProduct() {
  const stale = staleParts();
  await ensurePackages({ dev: stale.length > 0 });
  for (const part of stale) {
    console.error(part === "pages" ? "Building the pages, which takes about a minute…" : `Building the ${part}…`);
    await stamped(part, builders[part]);
  }
}
