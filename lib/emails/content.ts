import { inArray } from "drizzle-orm";
import { db } from "@/db/client";
import { emailContents } from "@/db/schema/emails";

/** The stored MIME messages by email id. Callers have already checked whose emails these are. */
export async function loadMessages(emailIds: string[]): Promise<Map<string, Buffer>> {
  const rows = await db().select().from(emailContents).where(inArray(emailContents.emailId, emailIds));
  return new Map(rows.map(({ emailId, raw }) => [emailId, raw]));
}
