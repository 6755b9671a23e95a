import { rmSync } from "node:fs";
import { createTransport } from "nodemailer10";
import { describe, expect, it, onTestFinished } from "vitest";
import { ensureServer, stopServer } from "@/db/embedded/server";
import { startProduct } from "@/testing/product";
import { startProviderServer } from "@/testing/providers/provider-server";
import { scratchFolder } from "@/testing/scratch";
import { startSmtpSink } from "@/testing/smtp-sink";

const patience = { timeout: 60_000, interval: 100 };

async function running(upstream, env = {}) {
  const product = await startProduct({ withOwner: false, env: { POSTROOM_MAILER: upstream.dsn, ...env } });
  onTestFinished(() => upstream.stop().then(() => product.stop()));
  const key = await product.cli("keys", "create");
  const api = (path, body) =>
    fetch(`${product.url}/api/v1${path}`, {
      method: body ? "POST" : "GET",
      headers: { authorization: `Bearer ${key}` },
      body: JSON.stringify(body),
    });
  const post = (to) => api("/emails", { from: "app@example.com", to, subject: "Hi", text: "Hi" });
  const read = async (path) => (await api(path)).json();
  return {
    product,
    key,
    post,
    read,
    send: async (to = "reader@example.org") => (await (await post(to)).json()).id,
    async reaches(id, status) {
      await expect.poll(async () => (await read(`/emails/${id}`)).status, patience).toBe(status);
      return read(`/emails/${id}`);
    },
  };
}

describe("the built product", { timeout: 120_000 }, () => {
  it("retries an upstream's 500 on the configured backoff, and sends one copy", async () => {
    const provider = await startProviderServer("postmark");
    provider.behaviour.onRequest = () =>
      provider.requests.length <= 2 ? { status: 500, body: "Internal error" } : undefined;
    const { send, reaches } = await running(provider, { POSTROOM_RETRY_DELAYS: "1s, 2s, 1h" });

    const { events } = await reaches(await send(), "sent");
    expect(events.map(({ type }) => type)).toEqual(["deferred", "deferred", "sent"]);
    const [first, second, third] = events.map(({ occurred_at }) => Date.parse(occurred_at));
    expect(second - first).toBeGreaterThanOrEqual(1000);
    expect(third - second).toBeGreaterThanOrEqual(2000);
    expect(provider.messages).toHaveLength(1);
  });

  it("suppresses after an upstream's 550, and `retry` takes the soft bounce but not the hard one", async () => {
    const asked = [];
    const replies = { "gone@example.org": "550 5.1.1 No such user", "full@example.org": "552 5.2.2 Mailbox full" };
    const sink = await startSmtpSink({ onRecipient: (address) => asked.push(address) && replies[address] });
    const { product, send, reaches, read } = await running(sink);

    await reaches(await send("gone@example.org"), "bounced");
    expect((await read("/suppressions")).data).toMatchObject([{ email: "gone@example.org", reason: "hard_bounce" }]);
    await reaches(await send("Gone@example.org"), "suppressed");
    const soft = await send("full@example.org");
    await reaches(soft, "bounced");

    replies["full@example.org"] = undefined;
    expect(JSON.parse(await product.cli("mail:retry", "--status", "bounced", "--json"))).toEqual({
      emails: 1,
      recipients: 1,
      skipped: 1,
    });
    await reaches(soft, "sent");
    expect(asked).toEqual(["gone@example.org", "full@example.org", "full@example.org"]);
  });

  it("killed mid-send, marks what went out as unconfirmed, sends what did not, and repeats nothing", async () => {
    let held = false;
    const holdOne = (address) => {
      if (address !== "early@example.org") return undefined;
      held = true;
      return "stall";
    };
    const sink = await startSmtpSink({ onRecipient: holdOne, onData: "stall" });
    const { product, send, reaches } = await running(sink);
    const [wentOut, notYet] = [await send("late@example.org"), await send("early@example.org")];
    await expect.poll(() => held && sink.messages.length, patience).toBe(1);

    await product.kill("SIGKILL");
    Object.assign(sink.behaviour, { onRecipient: undefined, onData: undefined });
    await product.start();
    await reaches(wentOut, "unconfirmed");
    await reaches(notYet, "sent");
    expect(sink.messages.map(({ recipients }) => recipients)).toEqual([["late@example.org"], ["early@example.org"]]);
  });

  it("with its database down, acknowledges nothing, keeps the outcome of a send under way, and carries on", async () => {
    const folder = scratchFolder();
    onTestFinished(() => stopServer(folder, "immediate").then(() => rmSync(folder, { recursive: true })));
    const databaseUrl = await ensureServer(folder);
    let answer;
    const sink = await startSmtpSink({ onData: () => new Promise((resolve) => (answer = resolve)) });
    const { product, key, post, send, reaches, read } = await running(sink, { DATABASE_URL: databaseUrl });
    const underWay = await send();
    await expect.poll(() => answer, patience).toBeDefined();

    await stopServer(folder, "immediate");
    sink.behaviour.onData = undefined;
    answer();
    expect((await post("refused@example.org")).status).toBe(503);
    expect((await fetch(`${product.url}/healthz`)).status).toBe(503);
    const smtp = createTransport({ host: "127.0.0.1", port: product.smtpPort, auth: { user: "app", pass: key } });
    await expect(smtp.sendMail({ from: "app@example.com", to: "refused@example.org" })).rejects.toMatchObject({
      responseCode: 454,
    });

    expect(await ensureServer(folder, { port: Number(new URL(databaseUrl).port) })).toBe(databaseUrl);
    await reaches(underWay, "sent");
    await reaches(await send(), "sent");
    expect([sink.messages.length, (await read("/emails")).data.length]).toEqual([2, 2]);
  });
});
