import { boolean, integer, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { instant } from "../columns";

export const tenants = pgTable("tenants", {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  slug: text().notNull().unique(),
  name: text().notNull(),
  /** Holds made-up data. Its mail is always captured. */
  isDemo: boolean().notNull().default(false),
  createdAt: instant().notNull().defaultNow(),
});

/** The column that ties a row to its tenant. */
export const tenantId = () =>
  integer()
    .notNull()
    .references(() => tenants.id, { onDelete: "cascade" });

/** One row per section of a tenant's settings. The subject that owns a section validates it. */
export const tenantSettings = pgTable(
  "tenant_settings",
  { tenantId: tenantId(), section: text().notNull(), value: jsonb().notNull() },
  (table) => [primaryKey({ columns: [table.tenantId, table.section] })],
);
