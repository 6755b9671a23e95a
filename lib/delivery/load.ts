import { batched } from "@/db/batched";
import { db } from "@/db/client";
import type { EmailRow } from "@/lib/events/apply";
import { type EmailWithRecipients, readEmails } from "@/lib/events/emails";
import { type Content, loadContents } from "@/lib/storage/contents";

// Jobs that are claimed together ask at the same moment, and share their queries.

export const loadEmail: (id: string) => Promise<EmailWithRecipients | undefined> = batched(
  async (ids: string[]) => {
    const found = await readEmails(db(), ids);
    return ids.map((id) => found.get(id));
  },
  { maxItems: 200 },
);

export const loadContent: (email: EmailRow) => Promise<Content | undefined> = batched(
  async (emails: EmailRow[]) => {
    const found = await loadContents(emails.map(({ id }) => id));
    return emails.map(({ id }) => found.get(id));
  },
  { maxItems: 200, bytes: { max: 8 * 1024 * 1024, of: ({ size }) => size } },
);
