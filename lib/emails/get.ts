import { and, asc, eq, min } from "drizzle-orm";
import { db } from "@/db/client";
import { emails, recipients } from "@/db/schema/emails";
import { events } from "@/db/schema/events";
import { deliveryJobs } from "@/db/schema/queue";
import { type Actor, authorize } from "@/lib/access/actor";
import type { EmailRow, RecipientRow } from "@/lib/events/apply";
import type { Attachment, ParsedMessage } from "@/lib/mime/message";
import { parseMessage } from "@/lib/mime/parse";
import { Refusal } from "@/lib/refusal";
import { loadMessages } from "./content";
import { isEmailId } from "./ids";

export type EventRow = typeof events.$inferSelect;

export interface EmailDetail {
  email: EmailRow;
  /** By position, which is what an event names. */
  recipients: RecipientRow[];
  /** Oldest first. */
  events: EventRow[];
  message: ParsedMessage;
  resends: Pick<EmailRow, "id" | "createdAt" | "status" | "firstRecipient">[];
  nextAttemptAt: Date | null;
}

export function emailNotFound(): Refusal {
  return new Refusal("not_found", "There is no such email. It may have been pruned.");
}

export async function getEmailRow(actor: Actor, id: string): Promise<EmailRow> {
  authorize(actor, "read emails");
  if (!isEmailId(id)) throw emailNotFound();
  const [email] = await db()
    .select()
    .from(emails)
    .where(and(eq(emails.id, id), eq(emails.tenantId, actor.tenantId)));
  if (!email) throw emailNotFound();
  return email;
}

export function loadRecipients(email: EmailRow): Promise<RecipientRow[]> {
  return db().select().from(recipients).where(eq(recipients.emailId, email.id)).orderBy(asc(recipients.position));
}

export async function loadMessage(email: EmailRow): Promise<Buffer> {
  const raw = (await loadMessages([email.id])).get(email.id);
  if (!raw) throw emailNotFound();
  return raw;
}

export async function getRawMessage(actor: Actor, id: string): Promise<Buffer> {
  return loadMessage(await getEmailRow(actor, id));
}

export async function getAttachment(actor: Actor, id: string, index: number): Promise<Attachment> {
  const attachment = parseMessage(await getRawMessage(actor, id)).attachments[index];
  if (!attachment) throw new Refusal("not_found", "This email has no such attachment.");
  return attachment;
}

export async function getEmail(actor: Actor, id: string): Promise<EmailDetail> {
  const email = await getEmailRow(actor, id);
  const [allRecipients, allEvents, raw, resends, [next]] = await Promise.all([
    loadRecipients(email),
    db().select().from(events).where(eq(events.emailId, email.id)).orderBy(asc(events.occurredAt), asc(events.id)),
    loadMessage(email),
    db()
      .select({
        id: emails.id,
        createdAt: emails.createdAt,
        status: emails.status,
        firstRecipient: emails.firstRecipient,
      })
      .from(emails)
      .where(eq(emails.resendOf, email.id))
      .orderBy(asc(emails.id)),
    db()
      .select({ at: min(deliveryJobs.runAt) })
      .from(deliveryJobs)
      .where(eq(deliveryJobs.emailId, email.id)),
  ]);
  return {
    email,
    recipients: allRecipients,
    events: allEvents,
    message: parseMessage(raw),
    resends,
    nextAttemptAt: next?.at ?? null,
  };
}
