import { test as base, type Cookie, expect, type Page } from "@playwright/test";
import { owner, type Product, type ProductOptions, startProduct } from "@/testing/product";

export { expectAccessible } from "./accessibility";
export { expect, owner };

/** Signs the page's browser in through next-auth's own endpoints, without drawing the form. */
export async function signIn(page: Page, product: Product, { email, password } = owner): Promise<void> {
  const { csrfToken } = await (await page.request.get(`${product.url}/api/auth/csrf`)).json();
  const answer = await page.request.post(`${product.url}/api/auth/callback/credentials`, {
    form: { csrfToken, email, password, json: "true" },
  });
  expect(answer.status(), `signing in as ${email}`).toBe(200);
}

/** Runs in the page. Playwright holds a click back while its target takes no pointer events. */
function refuseClicksUntilAwake(): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('body:has(> script[src^="/_next/"]):not(:has(> next-route-announcer)) { pointer-events: none }');
  document.adoptedStyleSheets = [sheet];
}

/** Has `goto` and `reload` wait until React has taken over, since a click that comes sooner is lost. */
export function awaitingReact(page: Page): Page {
  const awake = page.locator('next-route-announcer, html:not(:has(script[src^="/_next/"]))');
  // A streamed part waits in a hidden copy, which a locator can match beside the one that React draws.
  const unpacked = page.locator('html:not(:has(div[hidden][id^="S:"]))');
  async function whenAwake<Result>(navigation: Promise<Result>): Promise<Result> {
    const result = await navigation;
    await awake.waitFor({ state: "attached" });
    await unpacked.waitFor({ state: "attached" });
    return result;
  }
  // For pages that the dashboard loads by itself, such as the one after signing in.
  page.addInitScript(refuseClicksUntilAwake).catch(() => {});
  const [goto, reload] = [page.goto.bind(page), page.reload.bind(page)];
  page.goto = (...args) => whenAwake(goto(...args));
  page.reload = (...args) => whenAwake(reload(...args));
  return page;
}

/** The owner signs in once to each shared product, since checking a password is slow on purpose. */
const ownerCookies = new WeakMap<Product, Cookie[]>();

async function resumeLogin(page: Page, product: Product): Promise<void> {
  const cookies = ownerCookies.get(product);
  if (cookies) return page.context().addCookies(cookies);
  await signIn(page, product);
  ownerCookies.set(product, await page.context().cookies());
}

interface TestFixtures {
  /** Set false with `test.use` for a `page` that nobody has signed in to. */
  signedIn: boolean;
  /** Errors on the console fail a test, except those that match a pattern that it pushes here. */
  expectedErrors: RegExp[];
  /** Starts a product for this test alone, with no data. Go to its pages by their whole URL. */
  launch(options?: ProductOptions): Promise<Product>;
}

interface WorkerFixtures {
  /** Set with `test.use` at the top of a spec, which then gets a product apart from the other specs'. */
  productOptions: ProductOptions;
  /** What `page.goto("/…")` reaches. Specs with the same options share it, and its data. */
  product: Product;
}

export const test = base.extend<TestFixtures, WorkerFixtures>({
  productOptions: [{}, { option: true, scope: "worker" }],
  signedIn: [true, { option: true }],

  product: [
    async ({ productOptions }, use) => {
      const product = await startProduct(productOptions);
      await use(product);
      await product.stop();
    },
    { scope: "worker", timeout: 120_000 },
  ],

  baseURL: ({ product }, use) => use(product.url),

  launch: async ({ context }, use) => {
    const products: Product[] = [];
    await use(async (options) => {
      const product = await startProduct(options);
      products.push(product);
      return product;
    });
    // A live page would go on asking a server that has stopped, which is an error on the console.
    await Promise.all(context.pages().map((page) => page.close()));
    await Promise.all(products.map((product) => product.stop()));
  },

  expectedErrors: [
    async ({ context }, use) => {
      const errors: string[] = [];
      context.on("weberror", (thrown) => errors.push(String(thrown.error())));
      context.on("console", (message) => {
        if (message.type() === "error") errors.push(`${message.text()} (${message.location().url})`);
      });
      // Playwright's own helpers cause this now and then in an email's frame. untrusted-mail.spec.ts tests the sandbox.
      const expected: RegExp[] = [/^Blocked script execution in .* because the document's frame is sandboxed/];
      await use(expected);
      const unexpected = errors.filter((error) => !expected.some((pattern) => pattern.test(error)));
      expect(unexpected, "errors on the browser's console").toEqual([]);
    },
    { auto: true },
  ],

  context: ({ context }, use) => use(context.on("page", awaitingReact)),

  page: async ({ page, product, productOptions, signedIn }, use, testInfo) => {
    if (signedIn && productOptions.withOwner !== false) await resumeLogin(page, product);
    await use(page);
    if (testInfo.status !== testInfo.expectedStatus) await testInfo.attach("server output", { body: product.output });
  },
});
