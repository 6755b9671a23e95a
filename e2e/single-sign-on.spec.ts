import { startOidcProvider } from "@/testing/oidc-provider";
import { expect, expectAccessible, test } from "./fixtures";

test.use({ signedIn: false });

test("single sign-on admits a verified member, and nobody else", async ({ page, launch }) => {
  const provider = await startOidcProvider();
  try {
    const product = await launch({ env: provider.settings });
    provider.serve(product.url);
    await Promise.all(["member", "unverified"].map((name) => product.cli("users", "create", `${name}@example.com`)));

    async function signOn(account: string, beforeReturning = async () => {}) {
      await page.context().clearCookies();
      await page.goto(`${product.url}/emails`);
      const asked = page.waitForRequest(/\/auth\?/);
      await page.getByRole("button", { name: "Continue with Example ID" }).click();
      const { searchParams } = new URL((await asked).url());
      expect([...searchParams.keys()]).toEqual(expect.arrayContaining(["state", "nonce", "code_challenge"]));
      await page.locator("[name=account]").fill(account);
      await beforeReturning();
      await page.keyboard.press("Enter");
    }
    const refusal = page.getByRole("main").getByRole("alert");

    await signOn("stranger@example.com");
    await expect(refusal).toContainText("not a member");
    await expectAccessible(page);
    await signOn("unverified@example.com");
    await expect(refusal).toContainText("has not verified");
    await signOn("member@example.com", () => page.context().clearCookies({ name: "postroom.state" }));
    await expect(refusal).toContainText("did not work");

    await signOn("Member@example.com");
    await expect(page).toHaveURL(`${product.url}/emails`);
    await expect(page.getByRole("button", { name: /Account/ })).toContainText("member@example.com");

    await product.cli("users", "remove", "member@example.com");
    await page.reload();
    await expect(page).toHaveURL(/\/login/);
  } finally {
    provider.stop();
  }
});
