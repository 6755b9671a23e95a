import type { Page } from "@playwright/test";
import postgres from "postgres";
import { expect, expectAccessible, test } from "./fixtures";

async function openKeyForm(page: Page, name: string) {
  await page.getByRole("button", { name: "Create API key" }).click();
  await page.getByLabel("Name").fill(name);
}

const keyRow = (page: Page, name: string) => page.getByRole("row", { name });
const createKey = (page: Page) => page.getByRole("button", { name: "Create key" });

test("a key is created once by a double click, shown once, and revoked", async ({ page }) => {
  await page.goto("/settings/api-keys");
  await openKeyForm(page, " ");
  await createKey(page).click();
  await expect(page.getByLabel("Name")).toHaveAccessibleDescription(/Give the key a name/);
  await expectAccessible(page);

  await page.getByLabel("Name").fill("Invoices");
  await page.getByRole("radio", { name: "Sending only" }).click();
  await createKey(page).dblclick();
  const secret = await page.getByRole("dialog").locator("code").innerText();
  expect(secret).toMatch(/^pr_\w{48}$/);
  await page.getByRole("button", { name: "Done" }).click();
  await expect(keyRow(page, "Invoices")).toContainText("Sending only");

  await page.reload();
  await expect(keyRow(page, "Invoices")).toHaveCount(1);
  expect(await page.content()).not.toContain(secret);
  await expectAccessible(page);

  await page.getByRole("button", { name: "Revoke Invoices" }).click();
  await page.getByRole("button", { name: "Revoke key" }).click();
  await expect(page.getByText("Revoked “Invoices”")).toBeVisible();
  await expect(keyRow(page, "Invoices")).toHaveCount(0);
});

test("`keys create` prints the key and nothing else", async ({ page, product }) => {
  const { stdout } = await product.run(["keys", "create", "--scope", "send", "--name", "Cron jobs"]);
  expect(stdout).toMatch(/^pr_\w{48}\n$/);
  await page.goto("/settings/api-keys");
  await expect(keyRow(page, "Cron jobs")).toContainText(stdout.slice(0, 11));
});

test("an action after the login has ended is refused, and keeps what was typed", async ({ page, context }) => {
  await page.goto("/settings/api-keys");
  await openKeyForm(page, "Too late");
  await context.clearCookies({ name: "postroom.session" });
  await createKey(page).click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("no longer signed in");
  await expect(page.getByLabel("Name")).toHaveValue("Too late");
});

test("a tab acts on the tenant that it shows, after another tab has switched", async ({ page, context, product }) => {
  const sql = postgres(product.env.DATABASE_URL);
  await sql`insert into ${sql(product.env.POSTROOM_DB_SCHEMA)}.tenants (slug, name, is_demo) values ('sample', 'Sample', true)`;
  await sql.end();
  await page.goto("/settings/api-keys");
  await expect(page.getByText("Capture mode.")).toBeVisible();
  await openKeyForm(page, "From the first tab");

  const other = await context.newPage();
  await other.goto("/settings");
  await other.getByRole("button", { name: "Switch tenant" }).click();
  await expectAccessible(other);
  await other.getByRole("menuitemradio", { name: "Sample" }).click();
  await other.waitForURL("/");
  await other.goto("/settings/api-keys");
  await expect(other.getByText("Everything in this tenant is made up")).toBeVisible();

  // By keyboard, because a click would take the shared cookie back.
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "Copy your new key" })).toBeVisible();
  expect(await context.cookies()).toContainEqual(expect.objectContaining({ name: "postroom.tenant", value: "sample" }));
  await other.reload();
  await expect(other.getByText("No API keys yet")).toBeVisible();
  await page.getByRole("button", { name: "Done" }).click();
  await expect(keyRow(page, "From the first tab")).toBeVisible();
});

test("Ctrl+K goes to a page, or searches the log", async ({ page }) => {
  await page.goto("/settings");
  await page.getByRole("button", { name: "Search" }).click();
  await expectAccessible(page);
  await page.getByRole("combobox").fill("keys");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL("/settings/api-keys");

  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill("ana+shop@example.com");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL("/emails?q=ana%2Bshop%40example.com");
});

test.describe("on a phone in Nepal", () => {
  test.use({ viewport: { width: 390, height: 800 }, timezoneId: "Asia/Kathmandu" });

  test("the server learns the zone, and the drawer has the pages and the theme", async ({ page }) => {
    await page.goto("/settings");
    await expect(page.getByText(/Asia\/Kath?mandu/)).toBeVisible();
    await page.getByRole("button", { name: "Open the menu" }).click();
    await page.getByRole("button", { name: "Account" }).click();
    await page.getByRole("menuitemradio", { name: "Dark" }).click();
    await expect(page.locator("body")).toHaveCSS("background-color", "rgb(19, 19, 22)");
    await expectAccessible(page);
    await page.getByRole("link", { name: "Settings" }).click();
    await expect(page.getByRole("dialog")).toBeHidden();
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});
