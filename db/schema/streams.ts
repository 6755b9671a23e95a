import { integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { instant } from "../columns";
import { tenantId } from "./tenants";

export const streams = pgTable(
  "streams",
  {
    tenantId: tenantId(),
    key: text().notNull(),
    /** How many of its emails one worker process sends at a time. */
    concurrency: integer().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.tenantId, table.key] })],
);
