import { asc, inArray } from "drizzle-orm";
import type { Queryable, Transaction } from "@/db/client";
import { emails, recipients } from "@/db/schema/emails";
import type { EmailRow, RecipientRow } from "./apply";

export interface EmailWithRecipients {
  email: EmailRow;
  /** By position. */
  recipients: RecipientRow[];
}

export type EmailsById = Map<string, EmailWithRecipients>;

export async function withRecipients(from: Queryable, rows: EmailRow[]): Promise<EmailsById> {
  const found: EmailsById = new Map(rows.map((email) => [email.id, { email, recipients: [] }]));
  if (rows.length === 0) return found;
  const all = await from
    .select()
    .from(recipients)
    .where(inArray(recipients.emailId, [...found.keys()]))
    .orderBy(asc(recipients.position));
  for (const recipient of all) found.get(recipient.emailId)?.recipients.push(recipient);
  return found;
}

export async function readEmails(from: Queryable, ids: string[]): Promise<EmailsById> {
  return withRecipients(from, await from.select().from(emails).where(inArray(emails.id, ids)));
}

/** Whoever changes an email's recipients locks it first, in id order, so that writers cannot deadlock. */
export async function lockEmails(tx: Transaction, ids: string[]): Promise<EmailsById> {
  if (ids.length === 0) return new Map();
  const rows = await tx
    .select()
    .from(emails)
    .where(inArray(emails.id, [...new Set(ids)]))
    .orderBy(emails.id)
    .for("no key update");
  return withRecipients(tx, rows);
}
