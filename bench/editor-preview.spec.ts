import { expect, test } from "../e2e/fixtures";
import { preview, typeIn } from "../e2e/template-editor";

const KEY_INTERVAL_MS = 120;
const paragraph = "<p>Hello {{ name }}, this line is here only to make the email long.</p>\n";
const sentence = "the_quick_brown_fox_jumps_over_the_lazy_dog_".repeat(2);

/** Runs in the page: the time from each key to the first animation frame in which the preview holds its letter. */
function timeKeys(count: number): Promise<number[]> {
  const pressed: number[] = [];
  const delays: number[] = [];
  addEventListener("keydown", (event) => event.key.length === 1 && pressed.push(event.timeStamp), true);
  return new Promise((resolve) => {
    const look = (): void => {
      const text = document.querySelector("iframe")?.contentDocument?.body.textContent ?? "";
      const shown = text.match(/Typed=(\w*)/)?.[1]?.length ?? 0;
      for (const time of pressed.slice(delays.length, shown)) delays.push(performance.now() - time);
      if (delays.length < count) requestAnimationFrame(look);
      else resolve(delays);
    };
    look();
  });
}

for (const [name, paragraphs] of Object.entries({
  "the receipt starter": 0,
  "the same with 800 more paragraphs": 800,
})) {
  test(`from a key to the preview, in ${name}`, async ({ page, product }) => {
    await product.cli("templates", "starters");
    await page.goto("/templates/receipt");
    await typeIn(page, "");
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.evaluate((text) => navigator.clipboard.writeText(text), `${paragraph.repeat(paragraphs)}Typed=`);
    await page.keyboard.press("ControlOrMeta+V");
    await expect(preview(page).getByText("Typed=")).toBeAttached();

    const timing = page.evaluate(timeKeys, sentence.length);
    // Lets the timing begin before the first key.
    await page.waitForTimeout(1000);
    await page.keyboard.type(sentence, { delay: KEY_INTERVAL_MS });
    const delays = (await timing).map(Math.round).sort((a, b) => a - b);
    const at = (share: number): number | undefined => delays[Math.ceil(share * delays.length) - 1];
    const size = await page.getByText(/^\d+ KB$/).textContent();
    console.log(`${name} (${size}), ${delays.length} keys: median ${at(0.5)} ms, p95 ${at(0.95)} ms, most ${at(1)} ms`);
  });
}
