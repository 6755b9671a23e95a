import { Webhook } from "standardwebhooks";
import { startHttpReceiver } from "@/testing/http-receiver";
import { expect, expectAccessible, test } from "./fixtures";

test.use({ productOptions: { env: { POSTROOM_TRACK_OPENS: "true", POSTROOM_ALLOW_PRIVATE_URLS: "true" } } });

test("tracking starts from the environment, and a stream can overrule the tenant", async ({ page }) => {
  await page.goto("/settings/tracking");
  await expect(page.getByText("Recipients cannot reach http://127.0.0.1")).toBeVisible();
  await expect(page.getByRole("switch", { name: "Track opens" })).toBeChecked();
  await expect(page.getByText("From the environment: POSTROOM_TRACK_OPENS=true")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("switch", { name: "Track clicks" }).click();
  await page.keyboard.press("ControlOrMeta+s");
  await expect(page.getByText("Saved.")).toBeVisible();

  await page.goto("/settings/streams");
  const stream = page.getByRole("group", { name: /^Stream / }).first();
  await expect(stream).toContainText("TrackingOpens and clicks");
  await stream.getByRole("button", { name: /^Edit/ }).click();
  await page.getByLabel("Track opens").selectOption("Off");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(stream).toContainText("TrackingClicks");
});

test("an endpoint is added, tested, replayed after a failure, and deleted", async ({ page }) => {
  let status = 500;
  const application = await startHttpReceiver((response) =>
    response.writeHead(status).end(status === 500 ? "Not ready" : ""),
  );
  await page.goto("/settings/webhooks");
  await expect(page.getByText("No endpoints yet")).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("button", { name: "Add endpoint" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("URL").fill("app.example.com/hooks");
  await dialog.getByRole("button", { name: "Add endpoint" }).click();
  await expect(dialog.getByRole("alert")).toContainText("starts with https://");
  await expectAccessible(page);
  await dialog.getByLabel("URL").fill(`${application.url}/hooks`);
  await dialog.getByRole("checkbox", { name: "email.delivered" }).click();
  await dialog.getByRole("button", { name: "Add endpoint" }).click();

  await page.getByRole("button", { name: "Send test event" }).click();
  const webhook = page.getByRole("list", { name: "Webhooks" }).locator("details");
  await webhook.getByText("Test event", { exact: true }).click();
  await expect(webhook).toContainText("Not ready");
  await expect(page.getByText("Failing")).toBeVisible();
  await expectAccessible(page);

  status = 200;
  await page.getByRole("button", { name: "Rotate" }).click();
  await dialog.getByRole("button", { name: "Rotate" }).click();
  await expect(page.getByText("Rotated the secret")).toBeVisible();
  await page.getByRole("button", { name: "Show the secret" }).click();
  const secret = await page.getByText(/^whsec_/).innerText();
  await webhook.getByRole("button", { name: "Replay" }).click();
  await expect(page.getByText("Queued it again")).toBeVisible();
  await expect(webhook).toContainText("Succeeded");
  const verified = () =>
    new Webhook(secret).verify(application.requests.at(-1).body, application.requests.at(-1).headers);
  await expect(() => expect(verified()).toMatchObject({ type: "email.bounced" })).toPass();

  await page.getByRole("link", { name: "All endpoints" }).click();
  await expect(page.getByRole("listitem").filter({ hasText: application.url })).toContainText("Working");
  await expectAccessible(page);
  await page.getByRole("link", { name: application.url }).click();
  await page.getByRole("button", { name: "Delete this endpoint" }).click();
  await dialog.getByRole("button", { name: "Delete" }).click();
  await expect(page.getByText("No endpoints yet")).toBeVisible();
  await application.close();
});
