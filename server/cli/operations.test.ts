import path from "node:path";
import { createTransport } from "nodemailer10";
import { describe, expect, it, onTestFinished } from "vitest";
import { prepareProduct, startProduct } from "@/testing/product";
import { startSmtpSink } from "@/testing/smtp-sink";

async function kept(making) {
  const thing = await making;
  onTestFinished(() => thing.stop());
  return thing;
}

describe("the built product", { timeout: 120_000 }, () => {
  it("has doctor name what is wrong and how to mend it", async () => {
    const sink = await kept(startSmtpSink({ auth: { user: "app", password: "right-password" } }));
    const product = await kept(prepareProduct({ embedded: true }));
    const findings = async (env) => {
      const { code, stdout } = await product.run(["doctor", "--json"], { env });
      return { code, problems: JSON.parse(stdout).filter(({ level }) => level === "problem") };
    };
    const one = (subject, found) => ({
      subject,
      found: expect.stringMatching(found),
      mend: expect.stringMatching(/\w\.$/),
    });

    expect(await findings({ POSTROOM_MAILER: sink.dsn })).toEqual({ code: 0, problems: [] });
    const broken = {
      POSTROOM_MAILER: sink.dsn.replace("right", "wrong"),
      POSTROOM_STORAGE: `file://${product.dataDir}/secret`,
      POSTROOM_TRACK_CLICKS: "true",
    };
    expect(await findings(broken)).toMatchObject({
      code: 1,
      problems: [
        one("Storage", /ENOTDIR/),
        one("Mailer default/smtp", /535/),
        one("Tenant default", /recipients cannot reach/),
      ],
    });
    expect(await findings({ PORT: "web" })).toMatchObject({ code: 1, problems: [one("Settings", /PORT must be/)] });
    expect(sink.messages).toEqual([]);
  });

  it("is backed up while it runs, restored into an embedded database, pruned, and logs no secret or body", async () => {
    const sink = await kept(
      startSmtpSink({ auth: { user: "app", password: "mailer-password" }, onRecipient: "421 4.3.0 Later" }),
    );
    // The refused email must still be waiting when the backup is made.
    const env = { POSTROOM_MAILER: sink.dsn, POSTROOM_LOG_LEVEL: "debug", POSTROOM_RETRY_DELAYS: "1h" };
    const source = await kept(startProduct({ env }));
    const key = await source.cli("keys", "create");
    const smtp = createTransport({ host: "127.0.0.1", port: source.smtpPort, auth: { user: "app", pass: key } });
    const send = (to) => smtp.sendMail({ from: "app@example.com", to, subject: "Hi", text: "private-body" });
    await send("waits@example.org");
    await expect.poll(() => source.output, { timeout: 20_000 }).toContain("A mailer is failing");
    sink.behaviour.onRecipient = undefined;
    await send("served@example.org");
    await expect.poll(() => source.output, { timeout: 20_000 }).toContain("A mailer has recovered");
    const exported = async (product) =>
      JSON.parse(await product.cli("addresses", "export", "served@example.org")).emails;
    await expect
      .poll(() => exported(source), { timeout: 20_000 })
      .toMatchObject([{ status: "sent", text: "private-body\n" }]);

    const file = path.join(source.dataDir, "backup");
    expect(await source.cli("backup", file)).toMatch(/^Wrote .* Keep the file "secret"/);
    const target = await kept(prepareProduct({ embedded: true }));
    expect(await target.cli("restore", file)).toMatch(
      /^Restored 2 emails.*\nPaused: 1 waiting email.*\n.*secret is not the backup's/,
    );
    expect(await exported(target)).toEqual(await exported(source));
    expect(JSON.parse(await target.cli("prune", "--days", "0", "--json"))).toMatchObject({
      emails: 1,
      by_status: [{ status: "sent" }],
    });

    const logged = source.output.split("\n").filter((line) => line.startsWith("{"));
    expect(logged.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ level: "warn", mailer: "smtp" }),
    );
    for (const secret of [key, "mailer-password", "private-body", source.env.POSTROOM_ADMIN_PASSWORD])
      expect(source.output).not.toContain(secret);
  });
});
