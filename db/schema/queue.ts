import { sql } from "drizzle-orm";
import { bigint, index, integer, pgTable, smallint, text, uuid } from "drizzle-orm/pg-core";
import { instant } from "../columns";
import { emailId } from "./emails";

/** Recipients of one email that still wait for a hand-over. The row goes when none is left. */
export const deliveryJobs = pgTable(
  "delivery_jobs",
  {
    id: bigint({ mode: "number" }).primaryKey().generatedByDefaultAsIdentity(),
    tenantId: integer().notNull(),
    emailId: emailId().notNull(),
    stream: text().notNull(),
    positions: smallint().array().notNull(),
    /** When it first could have gone. Its wait in the queue counts from here. */
    dueAt: instant().notNull().defaultNow(),
    runAt: instant().notNull().defaultNow(),
    /** Attempts that ended in a temporary failure. */
    attempts: smallint().notNull().default(0),
    /** The mailers that have failed it in the current attempt. */
    triedMailers: text().array().notNull().default([]),
    workerId: uuid(),
    /** Rises with each claim, so that a worker which lost the job can no longer change it. */
    claims: integer().notNull().default(0),
    /** The limit at which it waits for room. */
    parkedAt: text(),
    /** Transactional mail that a limit has let go keeps other mail from that room until it has passed. */
    releasedFrom: text(),
    /** The limits whose connections it takes up while it is claimed. */
    heldGates: text().array(),
    /** Committed before a hand-over. If the worker dies, these recipients may or may not have been served. */
    handedPositions: smallint().array(),
    handedTo: text(),
  },
  (table) => [
    index("delivery_jobs_due")
      .on(table.tenantId, table.stream, table.runAt)
      .where(sql`worker_id is null and parked_at is null`),
    index("delivery_jobs_parked")
      .on(table.tenantId, table.parkedAt, sql`(stream <> 'transactional')`, table.dueAt)
      .where(sql`parked_at is not null`),
    index("delivery_jobs_released").on(table.tenantId, table.releasedFrom).where(sql`released_from is not null`),
    index("delivery_jobs_claimed").on(table.workerId).where(sql`worker_id is not null`),
    index("delivery_jobs_by_email").on(table.emailId),
  ],
);

export const workers = pgTable("workers", {
  id: uuid().primaryKey(),
  seenAt: instant().notNull().defaultNow(),
});
