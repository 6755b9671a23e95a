import { existsSync, readFileSync } from "node:fs";
import { inRoot } from "./root.js";
import { fail, run } from "./run.js";

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(inRoot(file), "utf8"));

function checkNode() {
  const oldest = readJson("package.json").engines.node.replace(">=", "");
  if (process.versions.node.localeCompare(oldest, "en", { numeric: true }) < 0)
    fail(`Postroom needs Node ${oldest} or later, but this is Node ${process.versions.node}.`);
}

/** npm writes this record last, so an interrupted install has none. */
const INSTALLED = "node_modules/.package-lock.json";

/** @param {boolean} dev */
function matchesLockFile(dev) {
  if (!existsSync(inRoot(INSTALLED))) return false;
  const installed = readJson(INSTALLED).packages;
  return Object.entries(readJson("package-lock.json").packages).every(([folder, wanted]) => {
    if (folder in installed) return installed[folder].version === wanted.version;
    return folder === "" || wanted.optional || (!dev && (wanted.dev || wanted.devOptional));
  });
}

/**
 * Installs the locked packages unless they are there.
 * @param {{dev: boolean}} needs whether the tools for building and testing are needed too
 */
export async function ensurePackages({ dev }) {
  checkNode();
  if (matchesLockFile(dev)) return;
  console.error("Installing packages…");
  const verb = existsSync(inRoot(INSTALLED)) ? ["install", "--no-save"] : ["ci"];
  const args = [...verb, "--include=dev", "--include=optional", "--no-audit", "--no-fund", "--loglevel=error"];
  if (!(await run("npm", args, { shell: process.platform === "win32" })))
    fail("The packages could not be installed; npm's reason is above.");
}
