import { test } from "../e2e/fixtures";

test("the JavaScript that each page loads", async ({ browser, page, product }) => {
  test.setTimeout(600_000);
  await product.cli("demo", "--emails", "200");
  await page.goto("/emails?tenant=demo");
  const email = await page.locator('tbody a[href^="/emails/"]').first().getAttribute("href");
  const storageState = await page.context().storageState();
  const paths = [
    "/login",
    "/",
    "/emails",
    email,
    "/addresses/customer1@example.org",
    "/templates",
    "/templates/welcome",
    "/templates/welcome/history",
    "/suppressions",
    "/operations",
    "/settings/mailers",
  ];

  for (const path of paths) {
    // A context of its own has an empty cache. Prefetching would add other pages' scripts.
    const context = await browser.newContext(path === "/login" ? {} : { storageState });
    await context.route(/_rsc=/, (route) =>
      route.request().headers()["next-router-prefetch"] ? route.abort() : route.continue(),
    );
    const sizes: Promise<[number, number]>[] = [];
    context.on("requestfinished", (request) => {
      if (!new URL(request.url()).pathname.endsWith(".js")) return;
      const unpacked = request.response().then(async (response) => (await response?.body())?.length ?? 0);
      sizes.push(Promise.all([request.sizes().then(({ responseBodySize }) => responseBodySize), unpacked]));
    });
    const visit = await context.newPage();
    await visit.goto(product.url + path);
    // Charts and the editor load after the page.
    await visit.waitForTimeout(4000);
    const all = await Promise.all(sizes);
    const [sent, unpacked] = [0, 1].map((kind) => Math.round(all.reduce((sum, size) => sum + size[kind], 0) / 1024));
    console.log(`${path}: ${sent} KB sent, ${unpacked} KB unpacked`);
    await context.close();
  }
});
