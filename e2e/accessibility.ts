import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, type Page } from "@playwright/test";
import type axe from "axe-core";

const source = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

async function loadAxe(page: Page): Promise<void> {
  if (await page.evaluate(() => "axe" in window)) return;
  // `page.evaluate` would copy and check this much source several times over.
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Runtime.evaluate", { expression: source });
  await devTools.detach();
}

/** Fails on any axe violation in the page as it is now. Frames are left out: they hold other people's emails. */
export async function expectAccessible(page: Page): Promise<void> {
  await loadAxe(page);
  const violations = await page.evaluate(async () => {
    // Contrast cannot be judged halfway through a fade.
    const ending = document
      .getAnimations()
      .filter(({ timeline, effect }) => timeline === document.timeline && effect?.getTiming().iterations !== Infinity);
    await Promise.allSettled(ending.map((animation) => animation.finished));
    const results = await (window as unknown as { axe: typeof axe }).axe.run({
      iframes: false,
      preload: false,
      resultTypes: ["violations"],
    });
    return results.violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`),
    );
  });
  expect(violations).toEqual([]);
}
