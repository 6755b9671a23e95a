import { startSmtpSink } from "@/testing/smtp-sink";
import { startWebhookSenders } from "@/testing/webhooks/senders";
import { expect, expectAccessible, test } from "./fixtures";
import { openSettings } from "./settings";

test.use({ signedIn: false });

test("a relay's webhook is refused until it has a secret, and the Mailers page says why", async ({ page, launch }) => {
  const [senders, sink] = await Promise.all([startWebhookSenders(), startSmtpSink()]);
  try {
    const product = await launch({ env: senders.environment });
    const { dialog, field, open, press, finish } = await openSettings(page, product, "mailers");
    await open("Add mailer");
    await field("Name").fill("relay");
    await field("Host").fill("127.0.0.1");
    await field("Port").fill(String(sink.port));
    await finish("Add mailer");

    const card = page.getByRole("group", { name: "Mailer relay" });
    await open("Set up the webhook of relay");
    await dialog.getByLabel("Provider behind").selectOption("Resend");
    const url = await dialog.locator("code").innerText();
    const bounce = { meaning: "hard bounce", recipient: "gone@example.org" } as const;
    const post = async (to: string, provider: "resend" | "ses") =>
      (await fetch(to, senders.request(provider, bounce))).status;
    expect(await post(url, "resend")).toBe(403);

    await field("Signing secret").fill("re_an_api_key");
    await press("Save webhook");
    await expect(dialog.getByRole("alert")).toContainText("starts with whsec_");
    await expectAccessible(page);
    await field("Signing secret").fill(senders.secrets.resend.signingSecret);
    await finish("Save webhook");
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

    await open("Remove the webhook of relay");
    await finish("Remove");
    await expect(card.getByRole("button", { name: "Set up the webhook of relay" })).toBeVisible();
    expect(await post(url, "resend")).toBe(403);
  } finally {
    await Promise.all([senders.stop(), sink.stop()]);
  }
});
