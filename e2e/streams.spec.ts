import { type SmtpSink, startSmtpSink } from "@/testing/smtp-sink";
import { expect, expectAccessible, test } from "./fixtures";
import { openSettings } from "./settings";

test.use({ signedIn: false });

let sink: SmtpSink;
test.beforeEach(async () => {
  sink = await startSmtpSink();
});
test.afterEach(async ({ page }) => {
  // Before the product stops, or the page's next refresh would log an error.
  await page.close();
  await sink.stop();
});

test("a stream is created, set up, paused, resumed and deleted", async ({ page, launch }) => {
  const product = await launch({ env: { POSTROOM_MAILER: sink.dsn } });
  const { dialog, field, open, press, finish, send } = await openSettings(page, product, "streams");
  const card = page.getByRole("group", { name: "Stream digest" });
  await expect(page.getByRole("button", { name: "Delete" })).toHaveAccessibleName(/bulk/);

  await open("Create stream");
  await field("Key").fill("weekly digest");
  await press("Create stream");
  await expect(field("Key")).toHaveAccessibleDescription(/A key has up to 40/);
  await field("Key").fill("Digest");
  await finish("Create stream");

  await open("Edit digest");
  await field("Emails at a time").fill("2");
  await field("Retry after").fill("soon");
  await field("Mailers").selectOption("capture");
  await field("Mailers").selectOption("smtp");
  await press("Move smtp up");
  await field("Send once more after an unclear outcome").click();
  await field("Add a Feedback-ID header").click();
  await dialog.getByRole("radio", { name: "Your own link" }).click();
  await field("Unsubscribe link").fill("https://example.com/leave/{email}");
  await press("Save");
  await expect(field("Retry after")).toHaveAccessibleDescription(/Write up to 100 delays/);
  await expectAccessible(page);
  await field("Retry after").fill("60s, 5 min");
  await finish("Save");
  await expect(card.getByRole("definition")).toHaveText([
    "smtp, then capture",
    "2 for each worker",
    "1m, 5m",
    "Send once more",
    "Off",
    "Your own link",
    "Not added",
  ]);

  await page.getByRole("button", { name: "Pause digest" }).click();
  await expect(card).toContainText("Paused");
  await send({ stream: "digest" });
  await expect(card).toContainText("1 email waiting");
  await expectAccessible(page);
  await open("Delete the stream “digest”");
  await press("Delete");
  await expect(dialog.getByRole("alert")).toContainText("Mail is still waiting");
  await finish("Cancel");
  expect(sink.messages).toEqual([]);

  await open("Resume digest");
  await expect(dialog).toContainText("1 email waiting");
  await finish("Resume");
  const source = String((await sink.waitFor(1))[0]?.raw);
  expect(source).toContain("<https://example.com/leave/reader%40example.org>");
  expect(source).not.toContain("Feedback-ID");
  await expect(card).toContainText("Nothing waiting");
  await open("Delete the stream “digest”");
  await finish("Delete");
  await expect(card).toBeHidden();
});

test("a limit holds mail back, the allow-list captures it, and retries are capped", async ({ page, launch }) => {
  const product = await launch({ env: { POSTROOM_MAILER: sink.dsn, POSTROOM_ALLOW_LIST: "example.org" } });
  const { field, open, press, finish, send, statusOf } = await openSettings(page, product, "sending");
  await expect(page.getByText("Allow-list in force.")).toBeVisible();
  await expect(page.getByText("No limits")).toBeVisible();
  await expectAccessible(page);

  await open("Add limit");
  await field("Domain").fill("Example.ORG");
  await field("Emails").fill("1.5");
  await press("Save limit");
  await expect(field("Emails")).toHaveAccessibleDescription(/must be a whole number/);
  await expectAccessible(page);
  await field("Emails").fill("1");
  await field("Per").selectOption("hour");
  await finish("Save limit");
  await open("Add limit");
  await field("Applies to").selectOption("Each recipient domain");
  await field("Connections").fill("4");
  await finish("Save limit");
  await open("Edit the limit for each domain");
  await field("Emails").fill("1,000");
  await finish("Save limit");
  await expect(page.getByRole("row", { name: "Each domain" })).toContainText("1,000 emails per minute, 4 connections");

  await open("Edit list");
  await field("Addresses and domains").fill("QA <qa@example.net>");
  await expectAccessible(page);
  await finish("Save list");
  await expect(page.locator("#allow-list").getByRole("listitem")).toHaveText(["@example.org", "qa@example.net"]);

  await send();
  await sink.waitFor(1);
  await send();
  const outsider = await send({ to: "customer@example.net" });
  await expect.poll(() => statusOf(outsider)).toBe("captured");
  expect(sink.messages).toHaveLength(1);
  await expectAccessible(page);
  await open("Remove the limit for example.org");
  await finish("Remove");
  await sink.waitFor(2);

  const retries = page.getByLabel("Retries for each recipient");
  await retries.fill("7");
  await retries.press("Enter");
  await expect(page.getByText("Saved the number of retries")).toBeVisible();
  await page.reload();
  await expect(retries).toHaveValue("7");
});
