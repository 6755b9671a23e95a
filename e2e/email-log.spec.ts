import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { parse } from "csv-parse/sync";
import { expect, expectAccessible } from "./fixtures";
import { copiesFor, mended, test } from "./relay";

const subjects = (page: Page) => page.getByRole("table", { name: "Emails" }).getByRole("link");
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

test("filters live in the URL, combine, and come off one by one", async ({ page, send }) => {
  await send.api({ subject: "Paid", to: "a@filters.example", mailable: "Receipt", refs: ["order:1"] });
  await send.api({ subject: "Lost", to: "gone@filters.example", mailable: "Receipt" });
  await send.api({ subject: "=1+1", to: "b@filters.example", tags: [{ name: "season", value: "spring" }] });
  await page.goto("/emails?recipient_domain=filters.example");
  await expect(subjects(page)).toHaveText(["=1+1", "Lost", "Paid"]);

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Export CSV" }).click(),
  ]);
  const rows = parse(readFileSync(await download.path()), { bom: true, columns: true });
  expect(rows).toMatchObject([{ subject: "'=1+1", tags: "season:spring" }, { subject: "Lost" }, { refs: "order:1" }]);

  await button(page, "More filters").click();
  await expect(page.locator('option[value="Receipt"]')).toBeAttached();
  await page.getByLabel("Mailable").fill("Receipt");
  await expectAccessible(page);
  await button(page, "Apply").click();
  await expect(subjects(page)).toHaveText(["Lost", "Paid"]);
  await button(page, "Status").click();
  await page.getByRole("menuitemcheckbox", { name: "Bounced" }).click();
  await page.keyboard.press("Escape");
  await expect(page).toHaveURL("/emails?recipient_domain=filters.example&mailable=Receipt&status=bounced");
  await page.reload();
  await expect(subjects(page)).toHaveText(["Lost"]);
  await expectAccessible(page);

  await button(page, "Dates").click();
  await page.getByLabel("First day").fill("2020-03-02");
  await page.getByLabel("Last day").fill("2020-03-01");
  await button(page, "Apply").click();
  await expect(page.getByLabel("Last day")).toHaveAccessibleDescription("The last day comes before the first.");
  await page.getByLabel("Last day").fill("2020-03-02");
  await button(page, "Apply").click();
  await expect(page.getByText("No emails match")).toBeVisible();
  for (const name of ["Dates", "Status", "Mailable", "Recipient domain"])
    await button(page, `Remove the ${name} filter`).click();
  await expect(page).toHaveURL("/emails");

  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill("gone@filters.example");
  await expect(page.getByRole("option")).toHaveText([/^Search emails/, /^What happened/, /^Lost gone@.*Bounced$/]);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Lost");
});

test("a bad query string is explained and can be removed", async ({ page }) => {
  const messages = {
    "status=lost": "“lost” is not a status",
    "since=whenever": "must be a date",
    "after=7": "must be an email's id",
    [`q=${"a".repeat(501)}`]: "at most 500 characters",
  };
  for (const [query, message] of Object.entries(messages)) {
    await page.goto(`/emails?stream=bulk&${query}`);
    await expect(page.getByRole("main")).toContainText(message);
    await page.getByRole("link", { name: "Remove it" }).click();
    await expect(page).toHaveURL("/emails?stream=bulk");
  }
  expect((await page.request.get("/emails/export?status=lost")).status()).toBe(400);
});

test("new mail appears without disturbing typing or a selection", async ({ page, send }) => {
  await send.api({ subject: "Live one", mailable: "Live" });
  await page.goto("/emails?mailable=Live");
  const search = page.getByRole("searchbox", { name: "Search emails" });
  await search.pressSequentially("live ", { delay: 320 });
  const titles = await page.evaluateHandle(() => {
    const seen = new Set([document.title]);
    new MutationObserver(() => seen.add(document.title)).observe(document, { childList: true, subtree: true });
    return seen;
  });
  await send.api({ subject: "Live two", mailable: "Live" });
  await expect(subjects(page)).toHaveText(["Live two", "Live one"]);
  // The last key's search must have landed, since a new query drops the selection.
  await expect(page).toHaveURL("/emails?mailable=Live&q=live+");
  await expect(search).toBeFocused();
  await expect(search).toHaveValue("live ");

  await page.getByRole("row", { name: "Live one" }).getByRole("checkbox").click();
  await send.api({ subject: "Live three", mailable: "Live" });
  await expect(page.getByText("1 email selected · 1 new")).toBeVisible();
  await expect(subjects(page)).toHaveText(["Live two", "Live one"]);
  await button(page, "Clear the selection").click();
  await expect(subjects(page)).toHaveCount(3);
  expect(await titles.evaluate((seen) => [...seen])).toEqual(["Emails · Postroom"]);
  await subjects(page).first().click();
  await expect(page).toHaveTitle("Live three · Postroom");
  await expect(page.locator("head > title")).toHaveCount(1);
});

test("the log pages both ways, and a whole filter is retried after a count", async ({ page, send, sink }) => {
  const addresses = Array.from({ length: 55 }, (_, index) => `full-${index}@bulk.example`);
  for (const [index, to] of addresses.entries()) await send.api({ to, subject: `Number ${index}`, mailable: "Bulk" });
  await page.goto("/emails?mailable=Bulk&status=bounced");
  // They bounce in any order, and a gap here would move the start of the next page.
  await expect(subjects(page)).toHaveText(Array.from({ length: 50 }, (_, index) => `Number ${54 - index}`));
  await page.getByRole("link", { name: "Older" }).click();
  await expect(subjects(page)).toHaveText([4, 3, 2, 1, 0].map((index) => `Number ${index}`));
  await expect(button(page, "Older")).toBeDisabled();
  await page.getByRole("link", { name: "Newer" }).click();
  await expect(subjects(page)).toHaveCount(50);
  await expect(button(page, "Newer")).toBeDisabled();

  for (const address of addresses) mended.add(address);
  await page.getByRole("checkbox", { name: "Select all on this page" }).click();
  await button(page, "Select all that match").click();
  await expectAccessible(page);
  await button(page, "Retry").click();
  await button(page, "Retry 55 emails").dblclick();
  await expect(page.getByRole("list", { name: "Bulk actions" }).getByRole("listitem")).toHaveText([
    /55 emails retried/,
  ]);
  await expect.poll(() => addresses.map((address) => copiesFor(sink, address))).toEqual(addresses.map(() => 1));

  await page.goto("/emails?mailable=Bulk");
  const boxes = page.getByRole("checkbox", { name: "Select the email" });
  await boxes.nth(0).click();
  await boxes.nth(2).click({ modifiers: ["Shift"] });
  await button(page, "Resend").click();
  await button(page, "Resend 3 emails").click();
  await expect.poll(() => addresses.slice(-4).map((address) => copiesFor(sink, address))).toEqual([1, 2, 2, 2]);
});
