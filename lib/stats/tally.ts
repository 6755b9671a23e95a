import { insertRows } from "@/db/bulk";
import type { Transaction } from "@/db/client";
import { statChanges } from "@/db/schema/stats";
import { addCounts, countNames, countsOf, zeroCounts } from "./counts";
import { type CountedEmail, type CountedRecipient, rollUpsOf } from "./dimensions";

export const BUCKET_MS = 15 * 60_000;

/** Collects a transaction's effect on the roll-ups: take a recipient out as it was, put it in as it is. */
export class Tally {
  private readonly rows = new Map<string, typeof statChanges.$inferSelect>();

  add(email: CountedEmail, recipient: CountedRecipient): void {
    this.count(email, recipient, 1);
  }

  remove(email: CountedEmail, recipient: CountedRecipient): void {
    this.count(email, recipient, -1);
  }

  async save(tx: Transaction): Promise<void> {
    const changed = [...this.rows.values()].filter((row) => countNames.some((name) => row[name] !== 0));
    if (changed.length > 0) await tx.execute(insertRows(statChanges, changed));
  }

  private count(email: CountedEmail, recipient: CountedRecipient, times: number): void {
    const start = Math.floor(email.createdAt.getTime() / BUCKET_MS) * BUCKET_MS;
    const counts = countsOf(recipient.facts);
    for (const [dimension, value] of rollUpsOf(email, recipient)) {
      const key = `${email.tenantId} ${start} ${dimension} ${value}`;
      let row = this.rows.get(key);
      if (!row) {
        row = { tenantId: email.tenantId, dimension, bucket: new Date(start), value, ...zeroCounts() };
        this.rows.set(key, row);
      }
      addCounts(row, counts, times);
    }
  }
}
