import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import postgres from "postgres";
import { afterAll, describe, expect, it, vi } from "vitest";
import { scratchFolder } from "@/testing/scratch";
import { Lease } from "./lease";
import { recordedPostmaster } from "./postmaster";
import { stopServer } from "./server";

const dataDir = scratchFolder();
const cluster = path.join(dataDir, "postgres");
const pidFile = path.join(cluster, "postmaster.pid");
const onLost = vi.fn();
const take = (serving = false) => Lease.take(dataDir, { serving, say() {}, onLost });

afterAll(async () => {
  await stopServer(dataDir, "immediate");
  rmSync(dataDir, { recursive: true });
});

async function ask(url, query) {
  const sql = postgres(url, { max: 1 });
  return (await sql.unsafe(query).finally(() => sql.end()))[0];
}

describe("the embedded Postgres", { timeout: 90_000 }, () => {
  it("is created once by rivals, and stopped by the last of them", async () => {
    const [command, server] = await Promise.all([take(), take(true)]);
    expect(server.url).toBe(command.url);
    await command.release();
    await ask(server.url, "create table kept as select 42 as answer");
    await server.release();
    expect(existsSync(pidFile)).toBe(false);
  });

  it("is durable, private and knows letters beyond ASCII", async () => {
    const lease = await take();
    const settings = ["fsync", "synchronous_commit", "listen_addresses"].map((name) => `current_setting('${name}')`);
    expect(await ask(lease.url, `select array[${settings}, lower('É')] as found`)).toEqual({
      found: ["on", "on", "127.0.0.1", "é"],
    });
    await expect(ask(lease.url.replace(/:\w+@/, ":wrong@"), "select 1")).rejects.toThrow("password authentication");
    await lease.release();
  });

  it("serves a newcomer who arrives while the last user is leaving", async () => {
    const leaving = await take();
    const [, newcomer] = await Promise.all([leaving.release(), take(true)]);
    expect(await ask(newcomer.url, "table kept")).toEqual({ answer: 42 });
    await newcomer.release();
  });

  it("comes back at the same address after it is killed", async () => {
    const lease = await take(true);
    const { pid } = recordedPostmaster(cluster);
    process.kill(pid, "SIGKILL");
    await expect
      .poll(() => recordedPostmaster(cluster), { timeout: 60_000 })
      .toSatisfy((now) => now?.ready && now.pid !== pid);
    expect(await ask(lease.url, "table kept")).toEqual({ answer: 42 });
    await lease.release();
    expect(onLost).not.toHaveBeenCalled();
  });

  it.runIf(process.platform === "linux")(
    "tells a server in another container from a pid file left by a reboot",
    async () => {
      const lease = await take();
      const genuine = readFileSync(pidFile, "utf8");
      const foreign = genuine.replace(/^\d+/, String(process.pid));
      writeFileSync(pidFile, foreign);
      await expect(take().finally(() => writeFileSync(pidFile, genuine))).rejects.toThrow(
        "in use from another container",
      );
      await lease.release();

      writeFileSync(pidFile, foreign);
      const afterReboot = await take();
      expect(await ask(afterReboot.url, "table kept")).toEqual({ answer: 42 });
      await afterReboot.release();
    },
  );

  it("says why it does not start", async () => {
    const overrides = path.join(cluster, "postgresql.auto.conf");
    writeFileSync(overrides, "work_mem = 'plenty'\n");
    await expect(take().finally(() => writeFileSync(overrides, ""))).rejects.toThrow(
      /did not start \(.*contains errors/,
    );
  });

  it("runs in a folder that only its owner may enter, even when that is root", async () => {
    chmodSync(dataDir, 0o700);
    const lease = await take();
    expect(await ask(lease.url, "table kept")).toEqual({ answer: 42 });
    await lease.release();
    expect(existsSync(pidFile)).toBe(false);
  });
});
