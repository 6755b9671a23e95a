import { insertRows } from "@/db/bulk";
import type { Transaction } from "@/db/client";
import { emailContents, emailSearch, emails, recipients } from "@/db/schema/emails";
import { Tally } from "@/lib/stats/tally";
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
  await tx
    .insert(emailContents)
    .values(entries.map(({ email, raw }) => ({ emailId: email.id, tenantId: email.tenantId, raw })));
  await tally.save(tx);
}
