import { once } from "node:events";
import { existsSync } from "node:fs";
import { request } from "node:http";
import { connect, createServer } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { freePort } from "@/db/embedded/free-port";
import { type Product, prepareProduct, startProduct } from "@/testing/product";
import { startSmtpSink } from "@/testing/smtp-sink";

const email = JSON.stringify({ from: "shop@example.com", to: "buyer@example.com", subject: "Late", text: "Hello" });
const health = async (product) => (await fetch(`${product.url}/healthz`)).status;
const postgresRuns = (product) => existsSync(path.join(product.dataDir, "postgres/postmaster.pid"));

describe("on the embedded Postgres", { timeout: 90_000 }, () => {
  let product: Product;
  let key = "";
  const listStatus = async () =>
    (await fetch(`${product.url}/api/v1/emails`, { headers: { authorization: `Bearer ${key}` } })).status;

  beforeAll(async () => {
    product = await startProduct({ embedded: true, withOwner: false });
  }, 120_000);
  afterAll(() => product.stop());

  it("prints addresses that answer, and a link for creating the owner", async () => {
    expect(product.output).toContain(`Dashboard  ${product.url}\n`);
    expect(product.output).toContain(`SMTP       127.0.0.1:${product.smtpPort}\n`);
    expect(await health(product)).toBe(200);
    expect(await (await fetch(product.setupUrl)).text()).toContain('type="password"');
    const smtp = connect(product.smtpPort, "127.0.0.1");
    expect(String(await once(smtp, "data"))).toMatch(/^220 /);
    smtp.destroy();
  });

  it("lets a command work beside it, also spelt with mail:", async () => {
    key = await product.cli("mail:keys", "create");
    expect(await listStatus()).toBe(200);
  });

  it("refuses a second server on the same data, and carries on", async () => {
    const { code, stderr } = await product.run(["serve"]);
    expect(stderr).toBe(
      `Postroom is already running on the data in ${product.dataDir} (process ${product.pid}); stop it, or set another POSTROOM_DATA_DIR.\n`,
    );
    expect(code).toBe(1);
    expect(await listStatus()).toBe(200);
  });

  it("starts again after kill -9, with its data", async () => {
    await product.kill("SIGKILL");
    await product.start();
    expect(await listStatus()).toBe(200);
  });

  it("finishes a request under way on Ctrl+C, then stops Postgres", async () => {
    const headers = { authorization: `Bearer ${key}`, "content-type": "application/json", expect: "100-continue" };
    const sending = request(`${product.url}/api/v1/emails`, { method: "POST", headers });
    await once(sending, "continue");
    const stopped = product.kill("SIGINT");
    await expect.poll(() => product.output, { timeout: 30_000 }).toContain("Stopping");
    sending.end(email);
    const [response] = await once(sending, "response");
    expect(response.resume().statusCode).toBe(200);
    expect((await stopped).code).toBe(0);
    expect(postgresRuns(product)).toBe(false);
  });

  it("lets a command work alone, which leaves nothing running even when it is refused", async () => {
    const refused = await product.run(["keys", "create", "--tenant", "absent"]);
    expect(refused).toEqual({ code: 1, stdout: "", stderr: 'There is no tenant named "absent".\n' });
    expect(postgresRuns(product)).toBe(false);
  });
});

it("finishes a send in flight on SIGTERM", { timeout: 90_000 }, async () => {
  const sink = await startSmtpSink();
  onTestFinished(() => sink.stop());
  const product = await startProduct({ env: { POSTROOM_MAILER: sink.dsn } });
  onTestFinished(() => product.stop());
  const headers = { authorization: `Bearer ${await product.cli("keys", "create")}` };

  const stopped = new Promise((resolve) => {
    sink.behaviour.onData = async () => {
      resolve(product.kill("SIGTERM"));
      // The upstream answers only once the stop is well under way.
      while (await health(product).catch(() => 0)) await sleep(20);
    };
  });
  const { id } = await (await fetch(`${product.url}/api/v1/emails`, { method: "POST", headers, body: email })).json();
  expect((await stopped).code).toBe(0);

  await product.start();
  expect(await (await fetch(`${product.url}/api/v1/emails/${id}`, { headers })).json()).toMatchObject({
    status: "sent",
  });
  expect(sink.messages).toHaveLength(1);
});

describe("a start that cannot succeed", { timeout: 60_000 }, () => {
  async function refusal(env, args = [], status = 1) {
    const product = await prepareProduct({ env, withOwner: false });
    onTestFinished(() => product.stop());
    const { code, stdout, stderr } = await product.run(["serve", ...args]);
    expect(code).toBe(status);
    expect(stdout).toBe("");
    return stderr.replace(/^Migrating.*\n/gm, "");
  }

  it.each([
    ["PORT", "web"],
    ["POSTROOM_SMTP_PORT", "smtp"],
  ])("names %s when its port is taken", async (setting, role) => {
    const squatter = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => squatter.close());
    await once(squatter, "listening");
    const { port } = squatter.address();
    expect(await refusal({ [setting]: String(port) }, ["--role", role])).toBe(
      `Port ${port} is already in use; stop what is using it, or set ${setting} to another.\n`,
    );
  });

  it.each([
    [{ PORT: "web" }, [], /^PORT must be a whole number.*\n$/, 1],
    [{ POSTROOM_LOG_LEVEL: "loud" }, [], /^POSTROOM_LOG_LEVEL must be one of .*\n$/, 1],
    [{ POSTROOM_MAILER: "pigeon://loft" }, [], /^POSTROOM_MAILER: .*pigeon.*\n$/, 1],
    [{}, ["--role", "web,cook"], /^"cook" is not a role.*\n$/, 2],
  ])("explains %j %j in one line", async (env, args, sentence, status) => {
    expect(await refusal(env, args, status)).toMatch(sentence);
  });

  it("says that the database cannot be reached, without its password", async () => {
    const port = await freePort();
    expect(await refusal({ DATABASE_URL: `postgres://app:hunter2@127.0.0.1:${port}/app` })).toBe(
      `The database in DATABASE_URL cannot be used: connect ECONNREFUSED 127.0.0.1:${port}.\n`,
    );
  });
});
