import { Socket } from "node:net";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fuzzing } from "@/testing/fuzz";
import { classifySmtpRefusal } from "../smtp-reply";
import { ConnectionLost, SmtpConnection } from "./connection";

/** All that a connection reads when these bytes come in packets of these sizes, and the server then hangs up. */
async function read(bytes: Buffer, sizes: number[]) {
  const connection = new SmtpConnection(new Socket());
  let start = 0;
  for (const size of [...sizes, bytes.length]) {
    connection.socket.emit("data", bytes.subarray(start, start + size));
    start += size;
  }
  connection.socket.emit("end");
  const replies = [];
  try {
    for (;;) replies.push(await connection.read(1));
  } catch (error) {
    if (!(error instanceof ConnectionLost)) throw error;
    return { replies, end: error.message };
  }
}

const packetSizes = fc.array(fc.integer({ min: 1, max: 12 }), { maxLength: 40 });
const soup = (...pieces: string[]) =>
  fc
    .array(fc.oneof({ weight: 8, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: "binary", maxLength: 3 })))
    .map((parts) => parts.join(""));

test("well-formed replies are read as they were written, wherever the packets end", async () => {
  const line = fc.string({ unit: "grapheme" }).map((text) => text.trim());
  const reply = fc.record({ code: fc.integer({ min: 200, max: 599 }), lines: fc.array(line, { minLength: 1 }) });
  const lineEnd = fc.constantFrom("\r\n", "\n");
  const property = fc.asyncProperty(fc.array(reply), lineEnd, packetSizes, async (replies, end, sizes) => {
    const written = replies.flatMap(({ code, lines }) =>
      lines.map((text, index) => `${code}${index < lines.length - 1 ? "-" : " "}${text}${end}`),
    );
    expect((await read(Buffer.from(written.join("")), sizes)).replies).toMatchObject(replies);
  });
  await fc.assert(property, fuzzing(1, 200));
});

test("any bytes give the same one-line replies, or the same end, wherever the packets end", async () => {
  const bytes = soup("250 ", "250-", "250", "421 ", "\r\n550 ", "\r\n", "\r\n", "\n", "\r", "\0", "\xff", "\xc3", "2");
  let replied = 0;
  const property = fc.asyncProperty(bytes, packetSizes, async (text, sizes) => {
    const whole = await read(Buffer.from(text, "latin1"), []);
    expect(await read(Buffer.from(text, "latin1"), sizes)).toEqual(whole);
    for (const reply of whole.replies) expect(reply.text).toMatch(/^[2-5]\d\d( [^\p{Cc}\p{Cs}]+)?$/u);
    replied += whole.replies.length;
  });
  await fc.assert(property, fuzzing(1, 1000));
  expect(replied).toBeGreaterThan(50);
});

test("whatever its words, a refusal is never a success, and a 4xx never ends an email", () => {
  const words = soup(
    " ",
    "5.1.1 ",
    "4.2.2 ",
    "2.0.0 ",
    "550 ",
    "250 ",
    "no such user",
    "relay denied",
    "a@b",
    ";",
    "-",
  );
  const stage = fc.constantFrom("session", "sender", "recipient", "data");
  const property = fc.property(fc.integer({ min: 400, max: 599 }), words, stage, (code, text, at) => {
    const { kind } = classifySmtpRefusal(`${code} ${text}`, at);
    const endsIt = at === "session" || code < 500 ? [] : ["failed", "bounced"];
    expect(["temporary", "account", ...endsIt]).toContain(kind);
  });
  fc.assert(property, fuzzing(1, 1000));
});
