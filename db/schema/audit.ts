import { bigint, index, pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "../columns";
import { tenantId } from "./tenants";

export const auditEntries = pgTable(
  "audit_entries",
  {
    id: bigint({ mode: "number" }).primaryKey().generatedByDefaultAsIdentity(),
    tenantId: tenantId(),
    createdAt: instant().notNull().defaultNow(),
    actorKind: text({ enum: ["user", "key", "cli"] }).notNull(),
    actorId: text(),
    actorLabel: text().notNull(),
    action: text().notNull(),
    /** What it was done to. An address goes here alone and never into `detail`, so that erasure finds it. */
    subject: text(),
    detail: text(),
  },
  (table) => [index().on(table.tenantId, table.id), index().on(table.createdAt)],
);
