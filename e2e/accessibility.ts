import { expect, type Page } from "@playwright/test";
import axe from "axe-core";

/** Fails on any axe violation in the page as it is now. Frames are left out: they hold other people's emails. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  const violations = await page.evaluate(async () => {
    // Contrast cannot be judged halfway through a fade.
    const ending = document
      .getAnimations()
      .filter((animation) => animation.effect?.getTiming().iterations !== Infinity);
    await Promise.allSettled(ending.map((animation) => animation.finished));
    const results = await (window as unknown as { axe: typeof axe }).axe.run({ iframes: false });
    return results.violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`),
    );
  });
  expect(violations).toEqual([]);
}
