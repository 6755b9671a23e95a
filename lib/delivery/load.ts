import { batched } from "@/db/batched";
import { db } from "@/db/client";
import { loadMessages } from "@/lib/emails/content";
import type { EmailRow } from "@/lib/events/apply";
import { type EmailWithRecipients, readEmails } from "@/lib/events/emails";

// Jobs that are claimed together ask at the same moment, and share their queries.

export const loadEmail: (id: string) => Promise<EmailWithRecipients | undefined> = batched(
  async (ids: string[]) => {
    const found = await readEmails(db(), ids);
    return ids.map((id) => found.get(id));
  },
  { maxItems: 200 },
);

export const loadStoredMessage: (email: EmailRow) => Promise<Buffer | undefined> = batched(
  async (emails: EmailRow[]) => {
    const found = await loadMessages(emails.map(({ id }) => id));
    return emails.map(({ id }) => found.get(id));
  },
  { maxItems: 200, bytes: { max: 8 * 1024 * 1024, of: ({ size }) => size } },
);
