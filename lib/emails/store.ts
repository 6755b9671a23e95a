import { inArray } from "drizzle-orm";
import { insertRows } from "@/db/bulk";
import type { Transaction } from "@/db/client";
import { contentDrops, emailSearch, emails, recipients } from "@/db/schema/emails";
import { Tally } from "@/lib/stats/tally";
import { deleteContents, insertContents } from "@/lib/storage/contents";
import type { LogEntry } from "./entry";

/** Writes at least one entry to the log, its search index and its roll-ups. */
export async function storeEntries(tx: Transaction, entries: LogEntry[]): Promise<void> {
  const tally = new Tally();
  for (const entry of entries) for (const recipient of entry.recipients) tally.add(entry.email, recipient);
  await tx.execute(
    insertRows(
      emails,
      entries.map(({ email }) => email),
    ),
  );
  await tx.execute(
    insertRows(
      recipients,
      entries.flatMap((entry) => entry.recipients),
    ),
  );
  await tx.execute(
    insertRows(
      emailSearch,
      entries.map(({ search }) => search),
    ),
  );
  await insertContents(
    tx,
    entries.map(({ content }) => content),
  );
  const drops = entries.flatMap(({ email, drop }) =>
    drop.length > 0 ? [{ emailId: email.id, tenantId: email.tenantId, parts: drop }] : [],
  );
  if (drops.length > 0) await tx.execute(insertRows(contentDrops, drops));
  await tally.save(tx);
}

/** Removes emails with their recipients, events, jobs and files. Roll-ups and suppressions stay as they are. */
export async function deleteEmails(tx: Transaction, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  await deleteContents(tx, ids);
  await tx.delete(emails).where(inArray(emails.id, ids));
}
