import { ensureProduct } from "./product.js";

/** `kill -9` of npm cannot be passed on, and would leave the server holding its ports. */
function stopWithNpm() {
  const npm = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === npm) return;
    clearInterval(watch);
    process.kill(process.pid, "SIGTERM");
  }, 250).unref();
}

if (process.env.npm_lifecycle_event === "start") stopWithNpm();
await ensureProduct();

// The server runs in this process, so that signals reach it.
process.argv.splice(2, 0, "serve");
await import("../bin/postroom.js");
