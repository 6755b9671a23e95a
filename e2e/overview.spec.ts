import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { Page, Route } from "@playwright/test";
import { expect, expectAccessible, signIn } from "./fixtures";
import { Sender, test } from "./relay";

test.use({ timezoneId: "Asia/Kathmandu" });

const run = promisify(execFile);
const figure = (page: Page, name: string) =>
  page
    .getByRole("list", { name: "Figures" })
    .getByRole("listitem")
    .filter({ has: page.getByRole("heading", { name }) });

test("the snippets work as pasted, captured mail moves the chart, and an outage shows", async ({
  page,
  launch,
  expectedErrors,
}) => {
  const product = await launch();
  await signIn(page, product);
  await page.goto(product.url);
  await page.getByRole("button", { name: "Create key" }).click();
  await expect(page.getByText("it is shown only this once")).toBeVisible();
  const snippets = [];
  for (const name of ["curl", "Nodemailer", "Resend"]) {
    await page.getByRole("tab", { name }).click();
    snippets.push(await page.getByRole("region", { name: `${name} example` }).innerText());
  }
  const [curl, ...scripts] = snippets;
  await run("sh", ["-c", curl]);
  await expect(page.getByRole("heading", { name: "Mail is captured, not delivered" })).toBeVisible();
  for (const script of scripts)
    await run(process.execPath, ["--input-type=module", "-e", script.replace('"nodemailer"', '"nodemailer10"')]);
  await expect(page.getByRole("list", { name: "Volume by status" })).toHaveText("Captured 3");

  expectedErrors.push(/healthz/);
  // Stopped between two refreshes: the page asks for the server's health only while none is under way.
  const check = await new Promise<Route>((resolve) => void page.route("**/healthz", resolve));
  await product.kill("SIGTERM");
  await check.continue();
  await expect(page.getByText("Postroom is not answering")).toBeVisible();
});

test("figures are honest about a mailer that reports nothing, and lead to the log", async ({ page, launch, sink }) => {
  const product = await launch({ env: { POSTROOM_MAILER: sink.dsn } });
  const send = new Sender(product, await product.cli("keys", "create"));
  for (const name of ["a", "b", "c", "gone", "busy"])
    await send.api({ to: `${name}@figures.example`, subject: `To ${name}` });
  await signIn(page, product);
  await page.goto(`${product.url}/?range=fortnight`);
  await expect(page.getByText("The range must be one of 24h, 7d, 30d, 90d.")).toBeVisible();
  await expect(figure(page, "Bounced")).toContainText("25%1 of 4 sent");
  await expect(figure(page, "Delivered")).toContainText("No delivery reports");
  await expect(page.getByRole("region", { name: "Needs attention" })).toContainText("1 deferred email");
  await expect(page.getByText("5% limit")).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("radio", { name: "30 days" }).click();
  await expect(page).toHaveURL(/range=30d/);
  await page.getByRole("button", { name: "View as table" }).click();
  await expect(page.getByRole("dialog").getByRole("link")).toHaveCount(30);
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  await page.locator('.recharts-bar-rectangle path[name="Bounced"]').click();
  // Kathmandu's midnight.
  await expect(page).toHaveURL(/emails\?status=bounced&since=[\d-]+T18:15:00.000Z&until=/);
  await expect(page.getByRole("table").getByRole("link")).toHaveText(["To gone"]);
  await page.goBack();
  await figure(page, "Sent").click();
  await expect(page.getByRole("table").getByRole("link")).toHaveCount(4);
  await page.goBack();
  await figure(page, "Opened").click();
  await expect(page.getByRole("list", { name: "Filters in use" })).toContainText("Engagement opened");
  await expect(page.getByRole("link", { name: "To a" })).toBeHidden();
});
