import { expect, expectAccessible, owner } from "./fixtures";
import { copiesFor, Sender, test } from "./relay";
import { preview, typeIn } from "./template-editor";

test("from the set-up link to a resent email, a chart that moves and an edited template", async ({
  page,
  launch,
  sink,
}) => {
  const product = await launch({ withOwner: false, env: { POSTROOM_MAILER: sink.dsn } });
  const volume = page.getByRole("list", { name: "Volume by status" });
  // Of all bars together, since mail on both sides of midnight makes two.
  const barHeight = () =>
    page
      .locator(".recharts-bar-rectangle path")
      .evaluateAll((bars) => bars.reduce((sum, bar) => sum + bar.getBoundingClientRect().height, 0));
  let firstHeight = 0;

  await test.step("create the owner", async () => {
    await page.goto(product.setupUrl);
    await page.getByLabel("Email", { exact: true }).fill(owner.email);
    await page.getByLabel("Password").fill(owner.password);
    await page.getByRole("button", { name: "Create account" }).click();
    await expect(page.getByRole("heading", { name: "Send your first email" })).toBeVisible();
  });

  await test.step("make a key and send over SMTP", async () => {
    await page.getByRole("button", { name: "Create key" }).click();
    const send = new Sender(product, await page.getByRole("region", { name: "API key" }).innerText());
    await expectAccessible(page);
    await send.smtp({ to: "first@example.org", subject: "Your receipt", html: "<p>One jar of <b>marmalade</b></p>" });
    await expect(page.getByRole("heading", { name: "Overview" })).toBeVisible();
    await send.smtp({ to: "second@example.org", subject: "Something else", text: "One pot of honey" });
    await expect.poll(() => copiesFor(sink, "second@example.org")).toBe(1);
    await expect(volume).toHaveText("Sent 2");
    await expect
      .poll(async () => {
        firstHeight = await barHeight();
        return firstHeight;
      })
      .toBeGreaterThan(0);
  });

  await test.step("find it by a word in its body", async () => {
    await page.getByRole("link", { name: "Emails", exact: true }).click();
    await expect(page.getByRole("link", { name: "Something else" })).toBeVisible();
    await page.getByRole("searchbox", { name: "Search emails" }).fill("marmalade");
    await expect(page.getByRole("link", { name: "Something else" })).toBeHidden();
    await page.getByRole("link", { name: "Your receipt" }).click();
    await expect(page.frameLocator("iframe").getByText("One jar of marmalade")).toBeVisible();
    await expect(page.getByText("Sent to first@example.org.")).toBeVisible();
  });

  await test.step("resend it", async () => {
    await page.getByRole("button", { name: "Resend" }).click();
    await page.getByRole("button", { name: "Resend to 1 recipient" }).dblclick();
    await expect(page.getByRole("link", { name: "The original email" })).toBeVisible();
    await expect(page.getByText("Sent to first@example.org.")).toBeVisible();
    expect(copiesFor(sink, "first@example.org")).toBe(2);
  });

  await test.step("see the chart move", async () => {
    await page.getByRole("link", { name: "Overview" }).click();
    await expect(volume).toHaveText("Sent 3");
    await expect.poll(barHeight).toBeGreaterThan(firstHeight);
  });

  await test.step("edit a template in two locales and see both previews", async () => {
    await page.getByRole("link", { name: "Templates", exact: true }).click();
    await page.getByRole("button", { name: /^Welcome/ }).click();
    await page.getByRole("button", { name: "Create template" }).click();
    await typeIn(page, "Goodbye, {{ name }}");
    await page.getByRole("tab", { name: "Portuguese (Brazil)" }).click();
    await typeIn(page, "Tchau, {{ name }}");
    await page.getByRole("button", { name: "Side by side" }).click();
    await page.getByRole("menuitemradio", { name: "English" }).click();
    await expect(preview(page, "en").getByText("Goodbye, Alex")).toBeVisible();
    await expect(preview(page, "pt-BR").getByText("Tchau, Alex")).toBeVisible();
  });
});
