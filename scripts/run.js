import { spawn } from "node:child_process";
import { once } from "node:events";
import { root } from "./root.js";

/** @param {string} sentence @returns {never} */
export function fail(sentence) {
  console.error(sentence);
  process.exit(1);
}

/**
 * Runs a program in the project's folder, and gives whether it succeeded. A signal ends both it and this process.
 * @param {string} program @param {string[]} args @param {import("node:child_process").SpawnOptions} [options]
 */
export async function run(program, args, options = {}) {
  const child = spawn(program, args, { cwd: root, stdio: "inherit", ...options });
  let interrupted = false;
  const forward = (/** @type {NodeJS.Signals} */ signal) => {
    interrupted = true;
    child.kill(signal);
  };
  process.on("SIGINT", forward).on("SIGTERM", forward);
  const [code] = await once(child, "exit").catch(() => [1]);
  process.off("SIGINT", forward).off("SIGTERM", forward);
  if (interrupted) process.exit(130);
  return code === 0;
}

/** @param {string[]} args @param {import("node:child_process").SpawnOptions} [options] */
export const runNode = (args, options) => run(process.execPath, args, options);
