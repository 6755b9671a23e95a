import type { Page } from "@playwright/test";
import { startHttpReceiver } from "@/testing/http-receiver";
import { startSmtpSink } from "@/testing/smtp-sink";
import { expect, expectAccessible, signIn } from "./fixtures";
import { copiesFor, Sender, test } from "./relay";

const rowOf = (page: Page, table: string, name: string) =>
  page.getByRole("table", { name: table }).getByRole("row", { name }).getByRole("cell");
const banner = (page: Page) => page.getByRole("complementary", { name: "About this tenant" });

test("Operations follows the mail by itself, and the Overview and the command break it down", async ({
  page,
  launch,
  sink,
}) => {
  const product = await launch({ env: { POSTROOM_MAILER: sink.dsn } });
  const send = new Sender(product, await product.cli("keys", "create"));
  await signIn(page, product);
  await page.goto(`${product.url}/operations`);
  await expect(page.getByText("Nothing was sent in the last hour.")).toBeVisible();
  await expectAccessible(page);

  const ids = [];
  for (const name of ["a", "b", "c", "gone", "busy"])
    ids.push(await send.api({ to: `${name}@ops.example`, mailable: "Invoice" }));
  await send.api({ stream: "bulk", scheduled_at: "in 1 hour" });
  await expect(rowOf(page, "Activity by mailable", "Invoice")).toHaveText([
    "Invoice",
    "",
    "0.067",
    "0%",
    /\d m?s/,
    /\d m?s/,
    "4",
    "1",
    "1",
  ]);
  await expect(rowOf(page, "Queue depth by stream", "transactional").nth(4)).toHaveText("1");
  await expect(rowOf(page, "Queue depth by stream", "bulk").last()).toHaveText("1");
  await expect(page.getByRole("list", { name: "Mailer health" })).toContainText("Working");
  await expect(rowOf(page, "Rates by recipient domain", "ops.example")).toHaveText(["ops.example", "4", "25%", "–"]);
  await expect(page.getByRole("list", { name: "Suppression growth in all" })).toHaveText("Hard bounce 1");
  await page.getByRole("radio", { name: "6 h" }).click();
  await expect(page.getByText("Recipients per 5 minutes")).toBeVisible();
  await page.getByRole("radio", { name: "30 days" }).click();
  await expect(page).toHaveURL(/range=6h&domains=30d/);
  await expectAccessible(page);

  for (const [index, id] of ids.slice(0, 2).entries()) {
    await page.request.post(`${product.url}/api/v1/emails/${id}/events`, {
      headers: { authorization: `Bearer ${send.key}` },
      data: { type: "clicked", url: `https://shop.example/pay?reader=${index}`, machine: index === 1 },
    });
  }
  await page.getByRole("link", { name: "Overview" }).click();
  const links = page.getByRole("list", { name: "Top links" });
  await expect(links).toHaveText("shop.example/pay 1");
  await expect(page.getByRole("list", { name: "Bounce reasons" })).toHaveText("No such mailbox 1 hard 1");
  await page.getByRole("switch", { name: "Include machine opens and clicks" }).click();
  await expect(links).toHaveText("shop.example/pay 2");
  await page.getByRole("link", { name: "Recipient domain" }).click();
  await expect(rowOf(page, "Figures by recipient domain", "ops.example").last()).toHaveText("50%");
  await page.getByRole("radio", { name: "30 days" }).click();
  await expect(page).toHaveURL(/machines=true&by=recipient_domain&range=30d/);
  await expectAccessible(page);
  await page.getByRole("link", { name: "ops.example", exact: true }).click();
  await expect(page).toHaveURL(/emails\?recipient_domain=ops.example/);

  expect(await product.cli("mail:stats", "--by", "mailable", "--tz", "Asia/Kathmandu")).toMatch(
    /Asia\/Kathmandu.*Invoice +5 +4 +0 +1 /s,
  );
  const report = JSON.parse(await product.cli("stats", "--days", "2", "--recipient-domain", "ops.example", "--json"));
  expect([report.accepted, report.bounce_rate, report.daily.length]).toEqual([5, 25, 2]);
});

test("a failover is told once by banner, email and webhook, by two processes", async ({ page, launch, sink }) => {
  const [primary, receiver] = [await startSmtpSink(), await startHttpReceiver()];
  const env = {
    POSTROOM_MAILER: `failover(${primary.dsn} ${sink.dsn})`,
    POSTROOM_ALLOW_PRIVATE_URLS: "true",
    POSTROOM_METRICS_TOKEN: "made-up",
    POSTROOM_SECRET: "made up, and the same for both processes",
  };
  const product = await launch({ env });
  const second = await launch({ env: { ...env, POSTROOM_DB_SCHEMA: product.env.POSTROOM_DB_SCHEMA } });
  const send = new Sender(product, await product.cli("keys", "create"));
  await signIn(page, product);
  await page.goto(`${product.url}/settings/alerts`);

  const threshold = page.getByLabel("Complaint rate: Percent");
  await threshold.fill("lots");
  await page.getByRole("button", { name: "Save thresholds" }).click();
  await expect(page.getByText("The threshold must be a number from 0.01 to 100.")).toBeVisible();
  await threshold.fill("0,2");
  await page.getByRole("switch", { name: "Queue wait" }).click();
  await page.getByRole("button", { name: "Save thresholds" }).click();
  await expect(page.getByText("Saved the thresholds")).toBeVisible();

  await page.getByLabel("Email to").fill("oncall@example.com");
  await page.getByLabel("Webhook URL").fill(`${receiver.url}/secret-path`);
  await page.getByRole("button", { name: "Save and send a test" }).click();
  await expect(page.getByText("Give an address that your mailers may send from.")).toBeVisible();
  await page.getByLabel("Email from").fill("postroom@example.com");
  await page.getByRole("button", { name: "Save and send a test" }).click();
  await expect(page.getByText(/^Sent a test to/)).toHaveCount(2);
  expect([copiesFor(primary, "oncall@example.com"), receiver.requests.length]).toEqual([1, 1]);
  await expectAccessible(page);
  await page.reload();
  await expect(threshold).toHaveValue("0.2");
  await expect(page.getByRole("switch", { name: "Queue wait" })).not.toBeChecked();
  expect(await page.content()).not.toContain("secret-path");

  await primary.stop();
  await send.api();
  await expect
    .poll(() => [copiesFor(sink, "oncall@example.com"), receiver.requests.length], { timeout: 40_000 })
    .toEqual([1, 2]);
  await page.getByRole("link", { name: "API keys" }).click();
  await expect(banner(page)).toContainText("The smtp mailer is failing.");
  await banner(page).getByRole("link", { name: "Look into it" }).click();
  await expect(page.getByRole("list", { name: "Mailer health" })).toContainText("Failing");
  await expect(page.getByRole("list", { name: "Incidents" })).toContainText("Sent to oncall@example.com, the webhook");
  await expectAccessible(page);
  for (const { url } of [product, second]) {
    const metrics = await (await fetch(`${url}/metrics`, { headers: { authorization: "Bearer made-up" } })).text();
    expect(metrics).toContain(
      'postroom_outcomes_total{tenant="default",stream="transactional",mailer="smtp-2",outcome="sent"} 1\n',
    );
    expect(metrics).toContain('postroom_open_incidents{tenant="default",kind="mailer"} 1\n');
  }

  await page.getByRole("link", { name: "Settings and history" }).click();
  await page.getByRole("switch", { name: "Failover or failing mailer" }).click();
  await page.getByRole("button", { name: "Save thresholds" }).click();
  await expect
    .poll(() => receiver.requests.map(({ body }) => /\] (\w+)/.exec(body)?.[1]), { timeout: 40_000 })
    .toEqual(["Test", "Alert", "Cleared"]);
  await page.reload();
  await expect(page.getByRole("list", { name: "Incidents" })).toContainText("Cleared");
  await expect(banner(page).getByRole("link")).toHaveCount(0);
  await receiver.close();
});
