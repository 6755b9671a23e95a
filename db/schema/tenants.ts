import { boolean, integer, pgTable, text } from "drizzle-orm/pg-core";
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
