import { text } from "node:stream/consumers";
import { expect, expectAccessible, signIn } from "./fixtures";
import { Sender, test } from "./relay";

test("an owner sets retention and privacy, is told why an email cannot be resent, and erases an address", async ({
  page,
  launch,
}) => {
  const product = await launch();
  await signIn(page, product);
  const send = new Sender(product, await product.cli("keys", "create"));
  await page.goto(`${product.url}/settings/privacy`);
  const save = page.getByRole("button", { name: "Save" });
  await expect(page.getByText("Emails are deleted after 30 days.")).toBeVisible();
  await expect(save.first()).toBeEnabled();

  await page.getByLabel("Bounced").fill("soon");
  await save.first().click();
  await expect(page.getByLabel("Bounced")).toHaveAccessibleDescription(/whole number of days/);
  await page.getByLabel("Bounced").fill("90");
  await save.first().click();
  await expect(page.getByText("Emails are deleted after 30 days; bounced ones after 90 days.")).toBeVisible();
  await page.getByLabel("Keep HTML bodies").click();
  await save.last().click();
  await expect(page.getByText("Saved the privacy settings")).toBeVisible();
  await expectAccessible(page);

  await page.goto(
    `${product.url}/emails/${await send.api({ to: "leaver@example.org", html: "<p>Rich</p>", text: "Plain words" })}`,
  );
  await expect(page.getByText("HTML was not kept after delivery")).toBeVisible({ timeout: 30_000 });
  await expect(page.getByText("Plain words")).toBeVisible();
  await page.getByRole("button", { name: "Resend" }).click();
  await expect(page.getByText("have the application send a new one")).toBeVisible();

  await page.goto(`${product.url}/addresses/leaver%40example.org`);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Export" }).click(),
  ]);
  expect(JSON.parse(await text(await download.createReadStream())).emails).toMatchObject([{ text: "Plain words" }]);
  await page.getByRole("button", { name: "Erase", exact: true }).click();
  await page.getByRole("button", { name: "Erase from 1 email" }).click();
  await expect(page.getByText("No emails to this address")).toBeVisible();
});
