import { sql } from "drizzle-orm";
import { insertRows } from "@/db/bulk";
import { connection, type Queryable, type Transaction } from "@/db/client";
import { deliveryJobs } from "@/db/schema/queue";

export interface NewJob {
  tenantId: number;
  emailId: string;
  stream: string;
  positions: number[];
  /** Null for at once, by the database's clock, which is the one that the queue reads. */
  dueAt: Date | null;
}

const CHANNEL = "postroom_jobs";

/** Workers hear of it when the transaction commits. */
export async function announceJobs(tx: Queryable): Promise<void> {
  await tx.execute(sql`select pg_notify(${CHANNEL}, ${connection().schema})`);
}

export async function listenForJobs(wake: () => void): Promise<{ unlisten(): Promise<void> }> {
  const { client, schema } = connection();
  return client.listen(CHANNEL, (payload) => payload === schema && wake(), wake);
}

export async function enqueue(tx: Transaction, jobs: NewJob[]): Promise<void> {
  const immediate = jobs.flatMap(({ dueAt, ...job }) => (dueAt ? [] : [job]));
  const later = jobs.flatMap(({ dueAt, ...job }) => (dueAt ? [{ ...job, dueAt, runAt: dueAt }] : []));
  if (later.length > 0) await tx.execute(insertRows(deliveryJobs, later));
  if (immediate.length === 0) return;
  await tx.execute(insertRows(deliveryJobs, immediate));
  await announceJobs(tx);
}
