import { setTimeout as sleep } from "node:timers/promises";
import { connection } from "@/db/client";
import { sendBySmtp } from "./load";
import { wireEmail } from "./order-email";
import type { Postroom } from "./postroom";
import { report } from "./report";
import { newOrder } from "./sending";
import type { Sink } from "./sink";
import { SmtpClient, type WireEmail } from "./smtp-client";
import { milliseconds, oneAfterAnother } from "./statistics";

/** More than 50,000, so that as many still wait when the last reset is sent. */
const BACKLOG = 56_000;
const RESET_ADDRESS = "reset@customer.example";

export function* manyEmails(count: number, headers: string[] = []): Iterable<WireEmail> {
  for (let made = 0; made < count; made++) yield wireEmail(newOrder(), headers);
}

export async function measureBacklog(postroom: Postroom, sink: Sink): Promise<void> {
  const { client } = connection();
  await client`update streams set paused = true where key = 'bulk'`;
  await sendBySmtp(postroom.smtp, manyEmails(BACKLOG, ["X-Postroom-Stream: bulk"]));
  const flowing = sink.untilMore(200);
  await client`update streams set paused = false where key = 'bulk'`;
  await flowing;

  const smtp = await SmtpClient.open(postroom.smtp);
  const times = await oneAfterAnother(20, async () => {
    await sleep(50);
    const email = wireEmail({ ...newOrder(), to: RESET_ADDRESS });
    return milliseconds(() => Promise.all([sink.until((to) => to === RESET_ADDRESS), smtp.send(email)]));
  });
  smtp.close();
  const [waiting] = await client`select count(*)::integer from delivery_jobs`;
  const name = `Slowest of 20 transactional emails behind ${waiting?.count.toLocaleString("en")} bulk`;
  report(name, Math.max(...times), "ms", { target: { under: 1000 } });
}
