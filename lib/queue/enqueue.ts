import { and, eq, inArray, isNull, sql } from "drizzle-orm";
import { insertRows } from "@/db/bulk";
import { connection, db, type Queryable, type Transaction } from "@/db/client";
import { deliveryJobs } from "@/db/schema/queue";
import { DEFAULT_STREAM } from "@/lib/streams/require-stream";
import { UNCLAIMED } from "./claim";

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

/**
 * Takes these recipients out of the jobs that they are in, since two jobs would send two copies. A worker that holds
 * one finds it taken when it asks to hand over. The emails must be locked.
 */
export async function withdraw(tx: Transaction, leaving: Pick<NewJob, "emailId" | "positions">[]): Promise<void> {
  if (leaving.length === 0) return;
  const byEmail = new Map(leaving.map(({ emailId, positions }) => [emailId, new Set(positions)]));
  const notHandedOver = isNull(deliveryJobs.handedPositions);
  for (const job of await tx
    .select()
    .from(deliveryJobs)
    .where(inArray(deliveryJobs.emailId, [...byEmail.keys()]))) {
    const positions = job.positions.filter((position) => !byEmail.get(job.emailId)?.has(position));
    if (positions.length === job.positions.length) continue;
    const thisJob = and(eq(deliveryJobs.id, job.id), notHandedOver);
    if (positions.length === 0) await tx.delete(deliveryJobs).where(thisJob);
    else
      await tx
        .update(deliveryJobs)
        .set({ ...UNCLAIMED, positions })
        .where(thisJob);
  }
}

/** Ends the pause that follows a temporary failure. */
export async function hurry(tx: Transaction, emailIds: string[]): Promise<void> {
  if (emailIds.length === 0) return;
  await tx
    .update(deliveryJobs)
    .set({ runAt: sql`least(run_at, now())` })
    .where(and(inArray(deliveryJobs.emailId, emailIds), isNull(deliveryJobs.workerId)));
  await announceJobs(tx);
}

/** Workers claim by stream. Mail that was queued or retried in one that has been deleted goes to the default stream. */
export async function adoptStrandedJobs(): Promise<void> {
  // Hops through the index from one stream to the next, however many jobs wait in each.
  await db().execute(sql`
    with recursive waiting as (
      (select tenant_id, stream from delivery_jobs where worker_id is null and parked_at is null order by 1, 2 limit 1)
      union all
      select next.* from waiting, lateral (
        select tenant_id, stream from delivery_jobs job
        where worker_id is null and parked_at is null and (job.tenant_id, job.stream) > (waiting.tenant_id, waiting.stream)
        order by 1, 2 limit 1
      ) next
    )
    update delivery_jobs set stream = ${DEFAULT_STREAM} where id = any(array(
      select job.id from (select * from waiting except select tenant_id, key from streams) gone, lateral (
        select id from delivery_jobs
        where tenant_id = gone.tenant_id and stream = gone.stream and worker_id is null and parked_at is null
        for update skip locked
      ) job
    ))`);
}
