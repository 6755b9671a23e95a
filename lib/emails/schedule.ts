import { and, eq, isNull } from "drizzle-orm";
import { db, type Transaction } from "@/db/client";
import { emails } from "@/db/schema/emails";
import { deliveryJobs } from "@/db/schema/queue";
import { type Actor, authorize } from "@/lib/access/actor";
import { audit } from "@/lib/audit/record";
import { type EmailWithRecipients, lockEmails } from "@/lib/events/emails";
import { type NewEvent, OWN_PROVIDER } from "@/lib/events/event";
import { recordEvents } from "@/lib/events/record";
import { announceJobs } from "@/lib/queue/enqueue";
import { isWaiting } from "@/lib/recipients/facts";
import { Refusal } from "@/lib/refusal";
import { emailNotFound } from "./get";
import { isEmailId } from "./ids";
import { MAX_SCHEDULE_DAYS } from "./limits";

export function checkScheduleTime(time: Date): void {
  if (+time <= Date.now() + MAX_SCHEDULE_DAYS * 86_400_000) return;
  throw new Refusal("invalid", `An email can be scheduled at most ${MAX_SCHEDULE_DAYS} days ahead.`, "scheduled_at");
}

async function withLockedEmail<Result>(
  actor: Actor,
  id: string,
  change: (tx: Transaction, locked: EmailWithRecipients) => Promise<Result>,
): Promise<Result> {
  authorize(actor, "resend emails");
  if (!isEmailId(id)) throw await emailNotFound(actor);
  return db().transaction(async (tx) => {
    const [locked] = (await lockEmails(tx, [id])).values();
    if (locked?.email.tenantId !== actor.tenantId) throw await emailNotFound(actor);
    return change(tx, locked);
  });
}

/** Moves a scheduled email. A time in the past sends it now. */
export async function rescheduleEmail(actor: Actor, id: string, time: Date): Promise<void> {
  checkScheduleTime(time);
  await withLockedEmail(actor, id, async (tx, { email }) => {
    const moved =
      email.status === "scheduled"
        ? await tx
            .update(deliveryJobs)
            .set({ dueAt: time, runAt: time })
            .where(and(eq(deliveryJobs.emailId, email.id), isNull(deliveryJobs.workerId)))
            .returning({ id: deliveryJobs.id })
        : [];
    if (moved.length === 0) throw new Refusal("conflict", "Only an email that is still scheduled can be rescheduled.");
    await tx.update(emails).set({ scheduledAt: time }).where(eq(emails.id, email.id));
    await audit(tx, actor, "email.rescheduled", email.id);
    await announceJobs(tx);
  });
}

/** Stops what has not been handed to a mailer, and gives the number of recipients that this spares. */
export function cancelEmail(actor: Actor, id: string): Promise<number> {
  return withLockedEmail(actor, id, async (tx, locked) => {
    const { email, recipients } = locked;
    // A worker that holds one of these jobs finds it gone when it asks to hand over, and sends nothing.
    const stopped = await tx
      .delete(deliveryJobs)
      .where(and(eq(deliveryJobs.emailId, email.id), isNull(deliveryJobs.handedPositions)))
      .returning({ positions: deliveryJobs.positions });
    const positions = new Set(stopped.flatMap((job) => job.positions));
    const canceled = recipients
      .filter(({ position, facts }) => positions.has(position) && isWaiting(facts))
      .map(
        ({ position }): NewEvent => ({
          tenantId: email.tenantId,
          emailId: email.id,
          recipient: position,
          type: "canceled",
          provider: OWN_PROVIDER,
          occurredAt: new Date(),
          detail: `Canceled by ${actor.identity.label}.`,
        }),
      );
    if (canceled.length === 0)
      throw new Refusal("conflict", "This email is no longer waiting, so it cannot be canceled.");
    await recordEvents(tx, canceled, new Map([[email.id, locked]]));
    await audit(tx, actor, "email.canceled", email.id);
    return canceled.length;
  });
}
