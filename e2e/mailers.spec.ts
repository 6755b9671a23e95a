import { SECRET } from "@/testing/providers/api-server";
import { startProviderServer } from "@/testing/providers/provider-server";
import { startSmtpSink } from "@/testing/smtp-sink";
import { expect, expectAccessible, test } from "./fixtures";
import { openSettings } from "./settings";

test.use({ signedIn: false });

const login = { user: "shop", password: "made-up-smtp-password" };
const servers: { stop(): Promise<void> }[] = [];
test.afterEach(async ({ page }) => {
  // Before the product stops, or the page's next refresh would log an error.
  await page.close();
  await Promise.all(servers.splice(0).map((server) => server.stop()));
});

test("mailers are added, tested, failed over, edited, reordered and removed", async ({ page, launch }) => {
  const [sink, api] = await Promise.all([startSmtpSink({ auth: login }), startProviderServer("postmark")]);
  servers.push(sink, api);
  const product = await launch();
  const { dialog, field, open, press, finish, send } = await openSettings(page, product, "api-keys");
  const card = (name: string) => page.getByRole("group", { name: `Mailer ${name}` });
  await page.getByRole("link", { name: "Set up a mailer" }).click();
  await expect(page.getByText("No mailers yet")).toBeVisible();
  await expectAccessible(page);

  await test.step("add an SMTP server by form", async () => {
    await open("Add mailer");
    await field("Name").fill("relay");
    await field("Host").fill("127.0.0.1");
    await field("Port").fill(String(sink.port));
    await field("User name").fill(login.user);
    await field("Password").fill("wrong");
    await press("Test");
    await expect(dialog.getByRole("alert")).toContainText("535 5.7.8");
    await expectAccessible(page);
    await field("Password").fill(login.password);
    await expect(dialog.getByRole("alert")).toBeHidden();

    await dialog.getByText("Certificate and EHLO name").click();
    await field("EHLO name").fill("two words");
    await dialog.getByText("Certificate and EHLO name").click();
    await press("Test");
    await expect(field("EHLO name")).toBeFocused();
    await expect(field("EHLO name")).toHaveAccessibleDescription(/must be a host name/);
    await field("EHLO name").fill("shop.example.com");
    await press("Test");
    await expect(dialog.getByRole("alert")).toContainText("logged in");
    await field("Name").press("Enter");
    await expect(card("relay")).toContainText("In use");
    await expect(page.getByText("Capture mode.")).toBeHidden();
  });

  await test.step("add an API by DSN, and send", async () => {
    await open("Add mailer");
    await field("Provider").selectOption("dsn");
    await field("DSN").fill(api.dsn);
    await finish("Add mailer");
    await expect(card("postmark")).toContainText("On standby");
    await page.getByRole("button", { name: "Test postmark" }).click();
    await expect(card("postmark")).toContainText("The test passed");
    await send();
    expect(await sink.waitFor(1)).toMatchObject([{ user: "shop", ehloName: "shop.example.com" }]);
  });

  await test.step("see the first fail and the second take over", async () => {
    sink.behaviour.onSender = "421 4.3.2 Closed for maintenance";
    await send();
    await expect(card("relay")).toContainText("Closed for maintenance");
    await expect(card("relay")).toContainText("Mail in transactional and bulk goes through “postmark”.");
    await expect.poll(() => api.messages.length).toBe(1);
    await expectAccessible(page);
  });

  await test.step("edit without the secrets", async () => {
    const html = await (await page.request.get(page.url())).text();
    expect(html).toContain("shop.example.com");
    for (const secret of [login.password, SECRET]) expect(html).not.toContain(secret);

    await open("Edit relay");
    await expect(field("Password")).toBeEmpty();
    await field("Host").fill("localhost");
    await press("Save");
    await expect(field("Password")).toHaveAccessibleDescription(/Enter this again/);
    await expectAccessible(page);
    page.once("dialog", (question) => question.dismiss());
    await page.keyboard.press("Escape");
    await field("Host").fill("127.0.0.1");
    await finish("Save");
    await expect(card("relay")).toContainText("In use");
    await page.getByRole("button", { name: "Test relay" }).click();
    await expect(card("relay")).toContainText("logged in");
  });

  await test.step("reorder and remove", async () => {
    await page.getByRole("button", { name: "Move postmark up" }).click();
    await expect(page.getByRole("heading", { level: 3 })).toHaveText(["postmark", "relay"]);
    await open("Remove the mailer “relay”");
    await finish("Remove");
    await expect(card("relay")).toBeHidden();
    await open("Remove the mailer “postmark”");
    await expect(dialog).toContainText("still waiting will be captured");
    await expectAccessible(page);
    await finish("Remove");
    await expect(page.getByText("Capture mode.")).toBeVisible();
  });
});

test("the environment's mailer is read-only, and one under a lost secret says what to do", async ({ page, launch }) => {
  const api = await startProviderServer("resend");
  servers.push(api);
  const product = await launch({ env: { POSTROOM_MAILER: api.dsn } });
  const { field, open, finish } = await openSettings(page, product, "mailers");
  const fixed = page.getByRole("group", { name: "Mailer resend" });
  await expect(fixed).toContainText("From the environment");
  await expect(fixed.getByRole("button", { name: /^(?!Copy)/ })).toHaveText(["Test"]);

  async function fillInResend() {
    await field("Provider").selectOption("resend");
    await field("API key").fill(SECRET);
    await page.getByText("Advanced").click();
    await field("Endpoint").fill(api.url);
  }
  await open("Add mailer");
  await fillInResend();
  await field("Name").fill("spare");
  await expectAccessible(page);
  await finish("Add mailer");

  await page.goto("about:blank");
  await product.kill("SIGTERM");
  product.env.POSTROOM_SECRET = "another made-up secret of ample length";
  await product.start();
  await page.context().clearCookies();
  await openSettings(page, product, "mailers");
  const spare = page.getByRole("group", { name: "Mailer spare" });
  await expect(spare).toContainText("Put the old value back");
  await expectAccessible(page);
  await open("Edit spare");
  await fillInResend();
  await finish("Save");
  await expect(spare).toContainText("On standby");
});
