import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dkimVerify } from "mailauth/lib/dkim/verify";
import { afterAll, expect, it } from "vitest";
import { outgoingEmail } from "@/testing/providers/outgoing-email";
import { connectTo } from "@/testing/providers/test-mailer";
import { startSmtpSink } from "@/testing/smtp-sink";

const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const folder = mkdtempSync(join(tmpdir(), "dkim-"));
const keyFile = join(folder, "key.pem");
writeFileSync(keyFile, privateKey.export({ type: "pkcs8", format: "pem" }));
afterAll(() => rmSync(folder, { recursive: true }));

const HEADERS = `From: shop@example.com
Subject: A long
\tsubject,  grün
List-Unsubscribe: <https://example.com/u/1>
List-Unsubscribe-Post: List-Unsubscribe=One-Click
Feedback-ID: bulk:news:postroom
`;

async function sendSigned(raw) {
  const sink = await startSmtpSink();
  const options = `dkim_domain=example.com&dkim_selector=mail&dkim_key_file=${encodeURIComponent(keyFile)}`;
  await connectTo({ ...sink, dsn: `${sink.dsn}?${options}` }).send(outgoingEmail(undefined, raw));
  return sink.messages[0].raw.toString();
}

async function verify(message) {
  const record = `v=DKIM1; k=rsa; p=${publicKey.export({ type: "spki", format: "der" }).toString("base64")}`;
  const resolver = async (name) => (name === "mail._domainkey.example.com" ? [[record]] : []);
  const { results } = await dkimVerify(Buffer.from(message), { resolver });
  return results[0].status.result;
}

it.each(["Hello.\n", "", ".dot\nspaces  \t\n\n\n", "bare\rreturn, no end é"])("signs the body %j", async (body) => {
  const received = await sendSigned(`${HEADERS}\n${body}`);
  expect(await verify(received)).toBe("pass");
  const unsigned = received.replace(/^DKIM-Signature:.*?\r\n(?=From)/s, "");
  expect(unsigned).toBe(`${HEADERS}\n${body}`.replace(/(?<!\n)$/, "\n").replace(/[\r\n]/g, "\r\n"));
});

it("covers the unsubscribe and feedback headers", async () => {
  const received = await sendSigned(`${HEADERS}\nHello.\n`);
  for (const signedText of ["/u/1", "One-Click", "bulk:news", "Hello"]) {
    expect(await verify(received.replace(signedText, "changed"))).not.toBe("pass");
  }
});

it.each(["Just a line", "\nNo headers\n", "", "Subject: No body"])("still sends %j whole", async (raw) => {
  expect(await sendSigned(raw)).toContain(raw.replaceAll("\n", "\r\n"));
});
