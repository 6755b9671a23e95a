import { once } from "node:events";
import { request } from "node:http";
import { createServer } from "node:https";
import { generate } from "selfsigned";
import { expect, owner, test } from "./fixtures";
import { Sender } from "./relay";

test.use({ signedIn: false, ignoreHTTPSErrors: true });

/** Like nginx with nothing but `proxy_pass`: it ends TLS, replaces the Host header, and says nothing of the client. */
async function startProxy(upstream: () => string) {
  const keys = await generate([{ name: "commonName", value: "mail.localhost" }], {
    keyType: "ec",
    algorithm: "sha256",
  });
  const server = createServer({ key: keys.private, cert: keys.cert }, (incoming, outgoing) => {
    const { host, ...headers } = incoming.headers;
    const forwarded = request(upstream() + incoming.url, { method: incoming.method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(forwarded.on("error", () => outgoing.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `https://mail.localhost:${server.address().port}`, stop: () => server.close().closeAllConnections() };
}

test("behind a TLS proxy under another name, login, actions, redirects and links work", async ({
  page,
  context,
  launch,
}) => {
  const proxy = await startProxy(() => product.url);
  const product = await launch({ env: { POSTROOM_URL: proxy.url } });
  const origins = new Set<string>();
  page.on("request", (sent) => origins.add(new URL(sent.url()).origin));
  await new Sender(product, await product.cli("keys", "create")).smtp({
    to: "a@example.org",
    subject: "Proxied",
    html: "<p>Hi</p>",
  });

  const login = await page.goto(`${proxy.url}/emails?tenant=default`);
  expect(login.headers()["content-security-policy"]).toContain("default-src 'self'");
  await page.getByLabel("Email", { exact: true }).fill(owner.email);
  await page.getByLabel("Password").fill(owner.password);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.getByRole("link", { name: "Proxied" }).click();
  const cookies = await context.cookies();
  expect(cookies.filter(({ name }) => name.endsWith("session"))).toMatchObject([
    { name: "__Host-postroom.session", secure: true, httpOnly: true },
  ]);

  await page.getByRole("button", { name: "Resend" }).click();
  await page.getByRole("button", { name: "Resend to 1 recipient" }).click();
  await expect(page.getByRole("link", { name: "The original email" })).toBeVisible();
  await page.getByRole("button", { name: "Share" }).click();
  await page.goto(await page.getByRole("region", { name: "share link" }).innerText());
  await expect(page.getByText("Hi")).toBeVisible();
  expect([...origins]).toEqual([proxy.url]);
  await page.close();
  proxy.stop();
});
