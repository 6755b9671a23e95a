import type { Page } from "@playwright/test";
import { expect, expectAccessible, owner, test } from "./fixtures";

test.use({ signedIn: false });

async function submitCredentials(page: Page, password = owner.password, email = owner.email) {
  await page.getByLabel("Email", { exact: true }).fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: /Sign in|Create account/ }).click();
}

const account = (page: Page) => page.getByRole("button", { name: `Account: ${owner.email}` });

test("the set-up link creates the owner, signs in, and works once", async ({ page, launch, expectedErrors }) => {
  expectedErrors.push(/status of 404/);
  const fresh = await launch({ withOwner: false });
  await page.goto(`${fresh.url}/settings`);
  await expect(page.getByText("There is no account yet")).toBeVisible();

  await page.goto(fresh.setupUrl);
  await submitCredentials(page, "short");
  await expect(page.getByLabel("Password")).toHaveAccessibleDescription(/needs at least 8 characters/);
  await expect(page.getByLabel("Password")).toBeFocused();
  await expect(page.getByLabel("Email")).toHaveValue(owner.email);
  await expectAccessible(page);

  await submitCredentials(page);
  await page.waitForURL(`${fresh.url}/`);
  await page.goto(`${fresh.url}/settings`);
  await expect(account(page)).toBeVisible();

  expect((await page.goto(fresh.setupUrl)).status()).toBe(404);
  await expect(page.getByRole("heading", { name: "This set-up link no longer works" })).toBeVisible();
});

for (const host of ["127.0.0.1", "localhost"])
  test(`on ${host}, signing in returns to the page and signing out ends the login`, async ({
    page,
    context,
    product,
  }) => {
    const wanted = `${product.url.replace("127.0.0.1", host)}/settings/api-keys?from=link`;
    await page.goto(`${wanted}&tenant=default`);
    await submitCredentials(page);
    await expect(page).toHaveURL(wanted);
    const signedInCookies = await context.cookies();

    await account(page).click();
    await page.getByRole("menuitem", { name: "Sign out" }).click();
    await expect(page).toHaveURL(new URL("/login", wanted).href);

    await context.addCookies(signedInCookies);
    await page.goto(wanted);
    await expect(page.getByRole("heading", { name: "Sign in to Postroom" })).toBeVisible();
  });

test("wrong passwords are refused, then throttled", async ({ page, expectedErrors }) => {
  expectedErrors.push(/status of 401/);
  await page.goto("/login");
  const refusal = page.getByRole("main").getByRole("alert");
  for (let attempt = 1; attempt <= 11; attempt++) {
    const answered = page.waitForResponse("**/callback/credentials");
    await submitCredentials(page, "not the password", "nobody@example.com");
    await answered;
    await expect(refusal).toHaveText(attempt <= 10 ? /password is wrong/ : /Too many failed attempts. Try again in/);
  }
  await expect(page.getByLabel("Email")).toHaveValue("nobody@example.com");
  await expectAccessible(page);
});

test("pages carry a policy with a fresh nonce", async ({ request }) => {
  const policy = async () => (await request.get("/login")).headers()["content-security-policy"];
  expect(await policy()).toMatch(/script-src 'self' 'nonce-[\w=]+';/);
  expect(await policy()).not.toBe(await policy());
});

test("the cookies are secure for a browser on HTTPS", async ({ request }) => {
  const answer = await request.get("/api/auth/csrf", { headers: { referer: "https://mail.example.com/login" } });
  expect(answer.headers()["set-cookie"]).toMatch(/^__Host-postroom\.csrf=.*HttpOnly; Secure/);
});
