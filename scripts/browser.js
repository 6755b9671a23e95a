import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";
import { fail, run, runNode } from "./run.js";

/** @param {string} name */
function onPath(name) {
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, name))
    .find(existsSync);
}

/** The Chromium or Chrome for the browser tests: TEST_BROWSER, or the first that is installed. */
export function findBrowser() {
  const candidates = [
    // It starts and opens pages sooner than a whole browser.
    onPath("chromium-headless-shell"),
    chromium.executablePath(),
    ...["chromium", "google-chrome", "google-chrome-stable", "chromium-browser"].map(onPath),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  ];
  return process.env.TEST_BROWSER || candidates.find((file) => file && existsSync(file));
}

/** For root on Debian. Unlike Playwright's download, it brings its libraries and needs only a package mirror. */
async function installFromDebian() {
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) return;
  if (/^ID=ubuntu$/m.test(readFileSync("/etc/os-release", "utf8"))) return;
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  await run("apt-get", ["update", "-qq"], { env });
  const packages = ["chromium-headless-shell", "fonts-liberation"];
  await run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...packages], { env });
}

export async function ensureBrowser() {
  if (findBrowser()) return;
  console.error("Installing Chromium for the browser tests…");
  await installFromDebian();
  if (!findBrowser()) await runNode(["node_modules/@playwright/test/cli.js", "install", "--no-shell", "chromium"]);
  if (!findBrowser())
    fail("No browser could be found or installed; install Chromium, or set TEST_BROWSER to its path.");
}
