import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { manyEmails } from "./backlog";
import { ask, CONNECTIONS, sendByHttp, sendBySmtp } from "./load";
import { SENDER } from "./order-email";
import type { Postroom } from "./postroom";
import { memoryDuring, residentMegabytes } from "./processes";
import { report } from "./report";
import type { Sink } from "./sink";
import { median } from "./statistics";

const LONG_RUN_EMAILS = 100_000;
const LARGE_EMAIL_BYTES = 35 * 1024 * 1024;
const FLAT = 1.15;
/** Holding all twenty even once would take 700 MB, on top of what the process needs under load. */
const BOUNDED_MEGABYTES = 1000;

export async function measureMemory(postroom: Postroom, sink: Sink): Promise<void> {
  const headers = { cookie: await postroom.signIn() };
  for (const path of ["/", "/emails"]) await ask(postroom.http, { path, headers });
  await sleep(10_000);
  report("Memory when idle, with the dashboard loaded", residentMegabytes(postroom.pid), "MB", {
    target: { under: 300 },
  });

  const began = performance.now();
  const samples = await memoryDuring(postroom.pid, () =>
    Promise.all([sink.untilMore(LONG_RUN_EMAILS), sendBySmtp(postroom.smtp, manyEmails(LONG_RUN_EMAILS))]),
  );
  report(
    "SMTP in to SMTP sink, over 100,000 emails",
    (LONG_RUN_EMAILS / (performance.now() - began)) * 1000,
    "emails/s",
  );
  report("  most memory", Math.max(...samples), "MB", { target: { under: 600 } });
  const fifth = Math.floor(samples.length / 5);
  const [early, late] = [median(samples.slice(fifth, 2 * fifth)), median(samples.slice(-fifth))];
  report("  median memory in the second fifth of the run", early, "MB");
  report("  median memory in the last fifth", late, "MB");
  report("  the last against the second", late / early, "×", { target: { under: FLAT } });
}

export async function measureLargeEmails(postroom: Postroom, sink: Sink): Promise<void> {
  const to = "archive@customer.example";
  // Base64 makes 78 bytes, with the line end, of every 57.
  const content = randomBytes(Math.floor(LARGE_EMAIL_BYTES / 78) * 57).toString("base64");
  const head = `From: ${SENDER}\r\nTo: ${to}\r\nSubject: Scan\r\nContent-Type: application/pdf\r\nContent-Transfer-Encoding: base64\r\n\r\n`;
  const email = { from: SENDER, to, raw: Buffer.from(head + content.replace(/.{76}/g, "$&\r\n")) };
  const fields = {
    from: SENDER,
    to,
    subject: "Scan",
    text: "Attached",
    attachments: [{ filename: "scan.pdf", content }],
  };
  const ways = {
    SMTP: () => sendBySmtp(postroom.smtp, Array(CONNECTIONS).fill(email)),
    HTTP: () => sendByHttp(postroom.url, Array(CONNECTIONS).fill(postroom.apiRequest("/emails", fields))),
  };
  for (const [way, send] of Object.entries(ways)) {
    const began = performance.now();
    const samples = await memoryDuring(postroom.pid, () => Promise.all([sink.untilMore(CONNECTIONS), send()]));
    report(`Most memory under twenty 35 MB emails at once, by ${way}`, Math.max(...samples), "MB", {
      target: { under: BOUNDED_MEGABYTES },
    });
    report("  until all were delivered", (performance.now() - began) / 1000, "s");
  }
}
