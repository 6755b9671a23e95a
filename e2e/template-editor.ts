import type { FrameLocator, Locator, Page } from "@playwright/test";

type Source = "Subject" | "HTML" | "Text" | "Layout";

export function source(page: Page, name: Source = "HTML"): Locator {
  return page.locator(`[data-source="${name}"]`);
}

export function preview(page: Page, locale = "en"): FrameLocator {
  return page.frameLocator(`iframe[title="Preview in ${locale}"]`);
}

/** Types key by key, as a person would, at the end of a source or in place of it. */
export async function typeIn(page: Page, text: string, { name = "HTML" as Source, replace = false } = {}) {
  await source(page, name).locator(".view-lines").click();
  await page.keyboard.press(replace ? "ControlOrMeta+A" : "ControlOrMeta+End");
  if (replace) await page.keyboard.press("Delete");
  await page.keyboard.type(text);
}
