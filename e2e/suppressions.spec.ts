import { readFileSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, expectAccessible } from "./fixtures";
import { copiesFor, mended, type Sender, test } from "./relay";

const bearer = ({ key }: Sender) => ({ authorization: `Bearer ${key}` });
const row = (page: Page, name: string) => page.getByRole("row", { name });
const click = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

async function reaches(page: Page, send: Sender, id: string, status: string) {
  const read = async () => (await page.request.get(`/api/v1/emails/${id}`, { headers: bearer(send) })).json();
  await expect.poll(read).toMatchObject({ status });
}

async function search(page: Page, text: string) {
  await page.getByRole("button", { name: /^Search/ }).click();
  await page.getByRole("combobox", { name: /^Search emails/ }).fill(text);
}

async function upload(page: Page, name: string, content: string | Buffer) {
  // Playwright takes many seconds to pass a large buffer to the browser.
  const file = test.info().outputPath(name);
  writeFileSync(file, content);
  await page.getByLabel("File", { exact: true }).setInputFiles(file);
  await click(page, "Import file");
}

test("support lifts a bounce and resends from the address's page, in one search and three clicks", async ({
  page,
  send,
  sink,
}) => {
  const address = "gone+100%@example.org";
  await reaches(page, send, await send.api({ to: address, subject: "Welcome" }), "bounced");
  mended.add(address);
  await reaches(page, send, await send.api({ to: address, subject: "Reset your password" }), "suppressed");

  await page.goto("/suppressions");
  await expect(row(page, address)).toContainText("Hard bounce");
  await search(page, "Gone+100%@Example.org");
  await page.getByRole("option", { name: "What happened to mail for" }).click();
  const standing = page.getByRole("region", { name: "Suppression", exact: true });
  await expect(standing).toContainText("because an earlier email to it bounced for good");
  await expect(standing).toContainText("550 5.1.1 No such user");
  await expect(row(page, "Reset your password")).toContainText("Suppressed");
  await expectAccessible(page);
  await click(page, "Lift the suppression");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Lift and resend 1 email" }).dblclick();
  await expect(standing).toContainText("This address is not suppressed.");
  await expect(row(page, "Reset your password")).toContainText(["Sent", "Suppressed"]);
  expect(copiesFor(sink, address)).toBe(1);
});

test("the same from the email's page gives no second copy to those who had theirs", async ({ page, send, sink }) => {
  const [served, blocked] = ["served@example.org", "blocked@example.org"];
  await page.request.post("/api/v1/suppressions", { headers: bearer(send), data: { email: blocked } });
  await reaches(page, send, await send.api({ to: served, cc: blocked, subject: "Invoice 7" }), "sent");

  await page.goto("/suppressions");
  await search(page, blocked);
  await page.keyboard.press("Enter");
  await page.getByRole("link", { name: "Invoice 7" }).click();
  await click(page, "Lift the suppression");
  await click(page, "Lift and resend 1 email");
  await expect.poll(() => [copiesFor(sink, served), copiesFor(sink, blocked)]).toEqual([1, 1]);
  await expect(page.getByRole("button", { name: "Lift the suppression" })).toBeHidden();
  await page.getByRole("link", { name: "All mail to this address" }).first().click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(served);
});

test("a reader unsubscribes from bulk mail by pressing the button, not by opening the page", async ({
  page,
  send,
  sink,
}) => {
  const to = "subscriber@example.org";
  await reaches(page, send, await send.api({ to, stream: "bulk" }), "sent");
  const copy = sink.messages.find(({ recipients }) => recipients.includes(to));
  await page.goto(/List-Unsubscribe: <(.*?)>/.exec(String(copy?.raw))?.[1] ?? "");
  await expectAccessible(page);
  await reaches(page, send, await send.api({ to, stream: "bulk" }), "sent");
  await click(page, "Unsubscribe");
  await expect(page.getByRole("heading")).toHaveText("You are unsubscribed");
  await reaches(page, send, await send.api({ to, stream: "bulk" }), "suppressed");
  await reaches(page, send, await send.api({ to }), "sent");
});

test("an entry is added, found and lifted, and a refused form keeps what was typed", async ({ page }) => {
  await page.goto("/suppressions");
  await click(page, "Add suppression");
  const field = page.getByLabel("Address or domain");
  await field.fill("nobody");
  await page.getByLabel("Note").fill("<b>Closed down</b>");
  await click(page, "Suppress");
  await expect(field).toHaveAccessibleDescription(/neither an email address nor a domain/);
  await expectAccessible(page);
  await field.fill("closed.example");
  await page.getByLabel("Blocks").selectOption("bulk");
  await click(page, "Suppress");
  await expect(row(page, "*@closed.example")).toContainText("<b>Closed down</b>");
  await expectAccessible(page);

  await page.getByRole("searchbox").fill("Anyone@closed.example");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/q=Anyone/);
  await page.getByRole("button", { name: "Lift the suppression of *@closed.example" }).click();
  await expect(page.getByRole("dialog")).toContainText("every address at closed.example");
  await click(page, "Lift suppression");
  await expect(page.getByRole("heading", { name: "No suppression matches" })).toBeVisible();
});

test("a large file is imported with its skipped rows named, then paged and exported", async ({ page }) => {
  await page.goto("/suppressions");
  await click(page, "Import");
  await upload(page, "huge.csv", Buffer.alloc(21 * 1024 * 1024, "a"));
  await expect(page.getByRole("alert")).toContainText("larger than 20 MB");
  await upload(page, "book.xlsx", "PK\x03\x04");
  await expect(page.getByRole("alert")).toContainText("Save the sheet as CSV");

  // Past the 10 MB at which Next cuts a request off unless told otherwise.
  const rows = Array.from({ length: 30 }, (_, n) => `n${n}@paged.example;${"x".repeat(400_000)}`);
  await upload(page, "spam_reports.csv", ["Email;Other", "broken@;", ...rows].join("\r\n"));
  await expect(page.getByRole("dialog")).toContainText("Added 30 suppressions.");
  await expect(row(page, "broken@")).toContainText("not a valid email address");
  await expectAccessible(page);
  await click(page, "Done");

  await page.getByLabel("Filter by reason").selectOption("complaint");
  await expect(page).toHaveURL(/reason=complaint/);
  await expect(row(page, "paged.example")).toHaveCount(25);
  await page.getByRole("link", { name: "Older" }).click();
  await expect(row(page, "paged.example")).toHaveCount(5);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Export matches" }).click(),
  ]);
  expect(readFileSync(await download.path(), "utf8").match(/paged\.example,complaint/g)).toHaveLength(30);
  await page.getByRole("link", { name: "Newer" }).click();
  await expect(row(page, "paged.example")).toHaveCount(25);
});

test("a switch for automatic suppression stays as it was set", async ({ page }) => {
  await page.goto("/suppressions");
  const complaints = page.getByRole("switch", { name: "Spam complaints" });
  await complaints.click();
  await expect(complaints).not.toBeChecked();
  await page.reload();
  await expect(complaints).not.toBeChecked();
  await expect(page.getByRole("switch", { name: "Hard bounces" })).toBeChecked();
  await complaints.click();
  await expect(complaints).toBeChecked();
});

test("a link that names no address or no entry says so", async ({ page, expectedErrors }) => {
  expectedErrors.push(/404/);
  expect((await page.goto("/addresses/nobody"))?.status()).toBe(404);
  await page.goto("/suppressions?after=gone");
  await expect(page.getByRole("heading", { name: "This link does not work" })).toBeVisible();
});
