import { sql } from "drizzle-orm";
import type { Transaction } from "./client";

/** Takes a named lock until the transaction ends, or answers false when another process holds it. */
export async function tryLock(tx: Transaction, name: string): Promise<boolean> {
  const [row] = await tx.execute<{ locked: boolean }>(
    sql`select pg_try_advisory_xact_lock(hashtext(current_schema()), hashtext(${name})) as locked`,
  );
  return row?.locked === true;
}
