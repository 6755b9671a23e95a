import { date, integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { instant } from "../columns";

const count = () => integer().notNull();

const rollUpColumns = () => ({
  tenantId: integer().notNull(),
  dimension: text().notNull(),
  /** The quarter of an hour in which the emails were accepted. Every time zone's midnight falls on one. */
  bucket: instant().notNull(),
  value: text().notNull(),
  accepted: count(),
  sent: count(),
  delivered: count(),
  bounced: count(),
  hardBounced: count(),
  complained: count(),
  failed: count(),
  suppressed: count(),
  unconfirmed: count(),
  canceled: count(),
  captured: count(),
  opened: count(),
  clicked: count(),
  openedWithMachines: count(),
  clickedWithMachines: count(),
  unsubscribed: count(),
});

/** Counts of recipients. They outlive the emails that they count. */
export const statBuckets = pgTable("stat_buckets", rollUpColumns(), (table) => [
  primaryKey({ columns: [table.tenantId, table.dimension, table.bucket, table.value] }),
]);

/** Differences not yet folded into the buckets. Appending them means that no writer waits for a shared row. */
export const statChanges = pgTable("stat_changes", rollUpColumns());

/** The values of a dimension that have buckets of their own on a UTC day. Later ones share a bucket. */
export const statValues = pgTable(
  "stat_values",
  { tenantId: integer().notNull(), dimension: text().notNull(), day: date().notNull(), value: text().notNull() },
  (table) => [primaryKey({ columns: [table.tenantId, table.dimension, table.day, table.value] })],
);
