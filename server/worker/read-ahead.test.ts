import { setTimeout as sleep } from "node:timers/promises";
import { isNotNull } from "drizzle-orm";
import { expect, it } from "vitest";
import { db } from "@/db/client";
import { deliveryJobs } from "@/db/schema/queue";
import { lockEmails } from "@/lib/events/emails";
import { setStreamPaused, updateStream } from "@/lib/streams/manage";
import { addSuppression } from "@/lib/suppressions/edit";
import { useStack } from "@/testing/stack";

const stack = useStack();

const claimedJobs = () => db().$count(deliveryJobs, isNotNull(deliveryJobs.workerId));

/** Queues two emails for a stream with one place, and runs `meanwhile` while the first one's outcome cannot be committed. */
async function whileFirstIsStuck(app, meanwhile: () => Promise<unknown>): Promise<string> {
  await updateStream(app.actor, "bulk", { concurrency: 1 });
  await setStreamPaused(app.actor, "bulk", true);
  const first = await app.send({ stream: "bulk" });
  await sleep(5);
  const second = await app.send({ stream: "bulk" });
  await db().transaction(async (tx) => {
    await lockEmails(tx, [first]);
    await setStreamPaused(app.actor, "bulk", false);
    await meanwhile();
  });
  return second;
}

it("reads the next email while an outcome is being committed, and sends it only after the commit", async () => {
  const { app, sink } = await stack.newRelay();
  const second = await whileFirstIsStuck(app, async () => {
    await sink.waitFor(1);
    await expect.poll(claimedJobs, { timeout: 20_000 }).toBe(2);
    await sleep(300);
    expect(sink.messages).toHaveLength(1);
  });
  await app.settled(second, "sent");
  expect(sink.messages).toHaveLength(2);
});

it("heeds a suppression that was added during a long wait", async () => {
  const { app, sink } = await stack.newRelay();
  const second = await whileFirstIsStuck(app, async () => {
    await expect.poll(claimedJobs, { timeout: 20_000 }).toBe(2);
    await sleep(2000);
    await addSuppression(app.actor, { email: "reader@example.org" });
  });
  await app.settled(second, "suppressed");
  expect(sink.messages).toHaveLength(1);
});

it("heeds the hard bounce of the email just before", async () => {
  let refusals = 0;
  const { app } = await stack.newRelay({
    onRecipient() {
      refusals++;
      return "550 5.1.1 No such user";
    },
  });
  const second = await whileFirstIsStuck(app, async () => {
    await expect.poll(() => refusals, { timeout: 20_000 }).toBe(1);
    await sleep(300);
  });
  await app.settled(second, "suppressed");
  expect(refusals).toBe(1);
});
