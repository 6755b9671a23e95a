import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect } from "./fixtures";
import { test as base } from "./relay";

const PIXEL = Buffer.from("R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7", "base64");

/** A host that an email points at, which notes what it is asked for. */
const test = base.extend<{ host: { url: string; asked: string[] } }>({
  host: async ({ expectedErrors }, use) => {
    expectedErrors.push(/sandboxed|Content Security Policy/);
    const asked: string[] = [];
    const server = createServer((request, response) => {
      asked.push(request.url);
      response.setHeader("content-type", "image/gif").end(PIXEL);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked });
    server.close().closeAllConnections();
  },
});

test("a script in the body, the subject or an SVG attachment does not run", async ({ page, context, send, host }) => {
  const script = "console.log('a script ran')";
  const ran: string[] = [];
  context.on("console", (message) => message.text() === "a script ran" && ran.push(message.location().url));
  const subject = `<img src=x onerror="${script}"></title><script>${script}</script>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" onload="${script}"><script>${script}</script></svg>`;
  const html = `<body onload="${script}"><p>Harmless words</p><script>${script}</script><img src="cid:drawing">
    <img src="data:," onerror="${script}"><meta http-equiv="refresh" content="0;url=${host.url}/refresh">
    <form action="${host.url}/form"><button>Submit</button></form><a href="javascript:${script}" target="_self">Run</a>`;
  const id = await send.smtp({
    subject,
    html,
    attachments: [{ filename: "drawing.svg", content: svg, cid: "drawing" }],
  });

  await page.goto(`/emails?q=${id}`);
  await page.getByRole("link", { name: subject }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(subject);
  await page.frameLocator("iframe").getByText("Submit").click();
  await page.frameLocator("iframe").getByText("Run").click();
  for (const [view, region] of [
    ["Headers", "Headers"],
    ["Source", "source"],
  ]) {
    await page.getByRole("link", { name: view }).click();
    await expect(page.getByRole("region", { name: region })).toContainText("onerror");
  }

  await page.goto(`/emails/${id}/body`);
  await page.getByText("Submit").click();
  await page.getByText("Run").click();
  expect(await page.evaluate(() => window.origin)).toBe("null");

  const attachment = `/emails/${id}/attachments/0`;
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    expect(page.goto(attachment)).rejects.toThrow(/Download/),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toBe(svg);
  expect((await page.request.get(attachment)).headers()).toMatchObject({
    "content-type": "application/octet-stream",
    "x-content-type-options": "nosniff",
    "content-security-policy": expect.stringContaining("sandbox"),
  });
  expect({ ran, asked: host.asked }).toEqual({ ran: [], asked: [] });

  // The same body without our sandbox does run, so the check above can fail.
  await (await context.newPage()).setContent(html.replace(/<meta[^>]*>|<img src="cid[^>]*>/g, ""));
  await expect.poll(() => ran.length).toBeGreaterThan(0);
});

test("inline images show, and remote ones are fetched only when asked for", async ({ page, send, host }) => {
  const id = await send.smtp({
    html: `<link rel="stylesheet" href="${host.url}/style.css"><img alt="Inline" src="cid:logo">
      <img alt="Remote" src="${host.url}/photo.gif"><p style="background:url(${host.url}/paper.gif)">Words</p>`,
    attachments: [{ filename: "logo.gif", content: PIXEL, cid: "logo" }],
  });
  await page.goto(`/emails/${id}`);
  const image = (name: string) => page.frameLocator("iframe").getByRole("img", { name });
  await expect(image("Inline")).toHaveJSProperty("naturalWidth", 1);
  await expect(image("Remote")).toHaveJSProperty("complete", true);
  expect(host.asked).toEqual([]);

  await page.getByRole("button", { name: "Load remote images" }).click();
  await expect(image("Remote")).toHaveJSProperty("naturalWidth", 1);
  await expect.poll(() => host.asked.toSorted()).toEqual(["/paper.gif", "/photo.gif"]);
});

test("a sensitive email's content is not shown, downloaded or shared", async ({ page, send }) => {
  const id = await send.api({
    text: "token-4711",
    sensitive: true,
    attachments: [{ filename: "a.txt", content: "aGk=" }],
  });
  for (const view of ["preview", "text", "source"]) {
    await page.goto(`/emails/${id}?view=${view}`);
    await expect(page.getByText("The content is hidden")).toBeVisible();
    expect(await page.content()).not.toContain("token-4711");
  }
  await expect(page.getByRole("button", { name: "Share" })).toHaveCount(0);
  for (const path of ["body", "raw", "attachments/0"])
    expect((await page.request.get(`/emails/${id}/${path}`)).status()).toBe(403);
});

test("every page, download and action of the log refuses a visitor with no login", async ({ request, send }) => {
  const id = await send.api({ subject: "For members only", attachments: [{ filename: "a.txt", content: "aGk=" }] });
  for (const path of ["/", "/emails", `/emails/${id}`]) {
    const response = await request.get(path, { maxRedirects: 0 });
    expect([response.status(), response.headers().location], path).toEqual([307, expect.stringMatching(/^\/login/)]);
    expect(await response.text()).not.toContain("For members only");
  }
  for (const path of ["export", `${id}/body`, `${id}/raw`, `${id}/attachments/0`])
    expect((await request.get(`/emails/${path}`)).status(), path).toBe(401);

  const manifest = JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8"));
  const pages = {
    "app/(dashboard)/page": "/",
    "app/(dashboard)/emails/page": "/emails",
    "app/(dashboard)/emails/[id]/page": `/emails/${id}`,
  };
  for (const [file, path] of Object.entries(pages)) {
    const actions = Object.keys(manifest.node).filter((action) => file in manifest.node[action].workers);
    expect(actions.length, file).toBeGreaterThan(0);
    for (const action of actions) {
      const response = await request.post(path, { headers: { "next-action": action }, data: JSON.stringify([{ id }]) });
      expect(await response.text()).toContain("You are no longer signed in");
    }
  }
});
