import type { Page } from "@playwright/test";
import { awaitingReact, expect, expectAccessible, signIn, test } from "./fixtures";

const password = "a made-up member password";

async function invite(page: Page, email: string, role: string): Promise<string> {
  await page.getByRole("button", { name: "Invite" }).click();
  await page.getByLabel("Email", { exact: true }).fill(email);
  await page.getByRole("radio", { name: new RegExp(`^${role}`) }).click();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Create link" }).click();
  const link = await page.getByText(/\/invite\//).innerText();
  await page.getByRole("button", { name: "Done" }).click();
  return link.trim();
}

test("a member is invited, joins two tenants, changes role and is removed", async ({ page, browser, launch }) => {
  const product = await launch();
  const email = "helper@example.com";
  await signIn(page, product);
  await page.goto(`${product.url}/settings/members`);
  const link = await invite(page, email, "Support");
  await expectAccessible(page);

  const guest = awaitingReact(await browser.newPage());
  const account = guest.getByRole("button", { name: /Account/ });
  await guest.goto(link);
  await expectAccessible(guest);
  await guest.getByLabel("Password").fill(password);
  await guest.getByRole("button", { name: "Create account" }).click();
  await expect(account).toContainText("support");
  expect((await guest.request.get(link)).status()).toBe(404);

  await page.goto(`${product.url}/settings`);
  await page.getByRole("button", { name: "New tenant" }).click();
  await page.getByRole("textbox", { name: "Name" }).fill("Café Staging");
  await expect(page.getByRole("textbox", { name: "Slug" })).toHaveValue("cafe-staging");
  await page.getByRole("button", { name: "Create tenant" }).click();
  await expect(page.getByRole("button", { name: /Switch tenant/ })).toContainText("Café Staging");
  await page.goto(`${product.url}/settings/members`);
  await guest.goto(await invite(page, email, "Viewer"));
  await guest.getByRole("button", { name: "Accept invitation" }).click();
  await expect(account).toContainText("viewer");

  await page.reload();
  await page.getByRole("button", { name: `Manage ${email}` }).click();
  await page.getByRole("menuitem", { name: "Change role" }).click();
  await page.getByRole("radio", { name: /^Editor/ }).click();
  await page.getByRole("button", { name: "Change role" }).click();
  await expect(page.getByRole("row", { name: email })).toContainText("Editor");
  await guest.reload();
  await expect(account).toContainText("editor");

  await page.getByRole("button", { name: `Manage ${email}` }).click();
  await page.getByRole("menuitem", { name: "Remove" }).click();
  await page.getByRole("button", { name: "Remove member" }).click();
  await expect(page.getByText(`Removed ${email}`)).toBeVisible();
  await guest.reload();
  await expect(account).toContainText("support");
  await guest.close();

  await page.getByRole("link", { name: "Audit log" }).click();
  const entries = page.getByRole("list", { name: "Audit entries" }).getByRole("listitem");
  await expect(entries).toContainText([
    `owner@example.com removed ${email}.`,
    `owner@example.com changed the role of ${email} (from viewer to editor).`,
    `${email} accepted an invitation (as viewer).`,
    `owner@example.com invited ${email} (as viewer).`,
    "owner@example.com created the tenant Café Staging.",
  ]);
  await expectAccessible(page);
  await page.getByRole("combobox", { name: "Topic" }).selectOption("Settings");
  await expect(entries).toHaveCount(1);
});

test("a reset link sets a password, and changing it ends other logins", async ({ page, browser, product }) => {
  const email = "forgetful@example.com";
  await page.goto(await product.cli("users", "create", email));
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Save and sign in" }).click();
  await expect(page.getByRole("button", { name: /Account/ })).toContainText(email);
  const elsewhere = await browser.newPage();
  await signIn(elsewhere, product, { email, password });

  await page.goto("/settings/account");
  await page.getByLabel("Current password").fill("not the password");
  await page.getByLabel("New password").fill("another made-up password");
  await page.getByRole("button", { name: "Change password" }).click();
  await expect(page.getByText("That is not your current password.")).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel("Current password").fill(password);
  await page.getByRole("button", { name: "Change password" }).click();
  await expect(page.getByText("Password changed")).toBeVisible();

  const status = async (from: Page) => (await from.request.get(`${product.url}/emails/export`)).status();
  expect([await status(page), await status(elsewhere)]).toEqual([200, 401]);
  await elsewhere.close();
});
