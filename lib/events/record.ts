import { sql } from "drizzle-orm";
import { v7 as uuidv7 } from "uuid";
import { insertRows, updateRows } from "@/db/bulk";
import type { Transaction } from "@/db/client";
import { emails, recipients } from "@/db/schema/emails";
import { events } from "@/db/schema/events";
import { storableJson, storableText } from "@/db/text";
import { summariseStatuses } from "@/lib/recipients/status";
import { Tally } from "@/lib/stats/tally";
import { suppressForEvents } from "@/lib/suppressions/automatic";
import { addressEventOf } from "./address-event";
import { applyEvent, type EmailRow, type RecipientRow, recipientOf } from "./apply";
import { type EmailsById, type EmailWithRecipients, lockEmails } from "./emails";
import { type NewEvent, OWN_PROVIDER } from "./event";

const MAX_DETAIL_LENGTH = 2000;
const MAX_PROVIDER_ID_LENGTH = 500;

export interface RecordedEvent {
  id: string;
  event: NewEvent;
  email: EmailRow;
  recipient: RecipientRow | undefined;
}

function eventRow({ id, event, recipient }: RecordedEvent): typeof events.$inferInsert {
  return {
    id,
    tenantId: event.tenantId,
    emailId: event.emailId,
    position: recipient?.position ?? null,
    type: event.type,
    provider: event.provider,
    occurredAt: event.occurredAt,
    dedupeKey: event.dedupeKey ?? null,
    mailer: event.mailer ?? null,
    detail: event.detail ? storableText(event.detail, MAX_DETAIL_LENGTH) : null,
    bounceType: event.type === "bounced" ? (event.bounceType ?? "soft") : null,
    url: event.url ? storableText(event.url) : null,
    machine: event.machine ?? false,
    payload: storableJson(event.payload ?? null),
  };
}

/** Stores those that are not repeats. */
async function insertEvents(tx: Transaction, candidates: RecordedEvent[]): Promise<RecordedEvent[]> {
  if (candidates.length === 0) return [];
  const inserted = await tx.execute<{ id: string }>(
    sql`${insertRows(events, candidates.map(eventRow))} on conflict do nothing returning id`,
  );
  const ids = new Set(inserted.map(({ id }) => id));
  return candidates.filter(({ id }) => ids.has(id));
}

async function saveEffects(tx: Transaction, recorded: RecordedEvent[], locked: EmailsById): Promise<void> {
  const tally = new Tally();
  const changedRecipients = new Map<string, RecipientRow>();
  const changedEmails = new Set<EmailWithRecipients>();
  for (const { event, recipient } of recorded) {
    const target = locked.get(event.emailId);
    const before = recipient && target?.recipients[recipient.position];
    if (!target || !before) continue;
    const after = applyEvent(event, target.email, before);
    tally.remove(target.email, before);
    tally.add(target.email, after);
    target.recipients[after.position] = after;
    if (event.provider === OWN_PROVIDER && event.mailer) target.email.mailer = event.mailer;
    changedRecipients.set(`${after.emailId} ${after.position}`, after);
    changedEmails.add(target);
  }
  if (changedEmails.size === 0) return;

  const recipientChanges = [...changedRecipients.values()].map((row) => ({
    emailId: row.emailId,
    position: row.position,
    facts: row.facts,
    status: row.status,
    retries: row.retries,
    retriedAt: row.retriedAt,
    mailer: row.mailer,
    providerMessageId: row.providerMessageId && storableText(row.providerMessageId, MAX_PROVIDER_ID_LENGTH),
  }));
  const emailChanges = [...changedEmails].map(({ email, recipients: all }) => {
    email.status = summariseStatuses(all.map(({ status }) => status));
    return { id: email.id, status: email.status, mailer: email.mailer };
  });
  await tx.execute(updateRows(recipients, ["emailId", "position"], recipientChanges));
  await tx.execute(updateRows(emails, ["id"], emailChanges));
  await tally.save(tx);
}

/**
 * The one place where events are recorded, whatever their source. It brings statuses, roll-ups and suppressions
 * along in the same transaction, and returns the events that were new. Those for an unknown email are left out.
 */
export async function recordEvents(
  tx: Transaction,
  newEvents: NewEvent[],
  alreadyLocked?: EmailsById,
): Promise<RecordedEvent[]> {
  const locked =
    alreadyLocked ??
    (await lockEmails(
      tx,
      newEvents.map(({ emailId }) => emailId),
    ));
  const candidates = newEvents.flatMap((event): RecordedEvent[] => {
    const target = locked.get(event.emailId);
    if (target?.email.tenantId !== event.tenantId) return [];
    return [{ id: event.id ?? uuidv7(), event, email: target.email, recipient: recipientOf(event, target.recipients) }];
  });
  const recorded = await insertEvents(tx, candidates);
  await saveEffects(tx, recorded, locked);
  await suppressForEvents(
    tx,
    recorded.flatMap(({ event, email, recipient }) => addressEventOf(event, email, recipient)),
  );
  return recorded;
}
