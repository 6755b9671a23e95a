import { startSmtpSink } from "@/testing/smtp-sink";
import { startWebhookSenders } from "@/testing/webhooks/senders";
import { expect, expectAccessible, signIn, test } from "./fixtures";

test.use({ signedIn: false });

test("a relay's webhook is refused until it has a secret, and the Mailers page says why", async ({ page, launch }) => {
  const [senders, sink] = await Promise.all([startWebhookSenders(), startSmtpSink()]);
  try {
    const product = await launch({ env: senders.environment });
    await signIn(page, product);
    await page.goto(`${product.url}/settings/mailers`);
    /*ADD*/
    const card = page.getByRole("group", { name: "Mailer relay" });
    await card.getByRole("button", { name: "Set up the webhook of relay" }).click();
    const dialog = page.getByRole("dialog");
    await dialog.getByLabel("Provider behind").selectOption("Resend");
    const url = await dialog.locator("code").innerText();
    const bounce = { meaning: "hard bounce", recipient: "gone@example.org" } as const;
    const post = async (to: string, provider: "resend" | "ses") => (await fetch(to, senders.request(provider, bounce))).status;
    expect(await post(url, "resend")).toBe(403);

    await dialog.getByLabel("Signing secret").fill("re_an_api_key");
    await dialog.getByRole("button", { name: "Save webhook" }).click();
    await expect(dialog.getByRole("alert")).toContainText("starts with whsec_");
    await expectAccessible(page);
    /*SHOT dialog*/
    await dialog.getByLabel("Signing secret").fill(senders.secrets.resend.signingSecret);
    await dialog.getByRole("button", { name: "Save webhook" }).click();
    await expect(card).toContainText("Waiting for events");

    expect([await post(url, "resend"), await post(`${product.url}/webhooks/mail/ses`, "ses")]).toEqual([200, 200]);
    await page.reload();
    await expect(card).toContainText("Receiving");
    await expect(page.getByRole("group", { name: "Other webhooks" })).toContainText("Amazon SES webhookReceiving");
    await expect(page.getByText("2 events match no email")).toBeVisible();
    expect(await page.content()).not.toContain(senders.secrets.resend.signingSecret);

    await expect(async () => {
      await fetch(url, { method: "POST", body: "{}" });
      await page.reload();
      await expect(card).toContainText("The request is not signed", { timeout: 1000 });
    }).toPass();
    await expectAccessible(page);
    /*SHOT page*/

    await card.getByRole("button", { name: "Remove the webhook of relay" }).click();
    await dialog.getByRole("button", { name: "Remove", exact: true }).click();
    await expect(card.getByRole("button", { name: "Set up the webhook of relay" })).toBeVisible();
    expect(await post(url, "resend")).toBe(403);
  } finally {
    await Promise.all([senders.stop(), sink.stop()]);
  }
});
