import { integer, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { tenantId } from "./tenants";

export const paceLimits = pgTable(
  "pace_limits",
  {
    tenantId: tenantId(),
    scope: text({ enum: ["domain", "mailer"] }).notNull(),
    /** A recipient domain, `*` for each domain without a limit of its own, or a mailer's name. */
    subject: text().notNull(),
    maxEmails: integer(),
    perSeconds: integer().notNull(),
    maxConnections: integer(),
  },
  (table) => [primaryKey({ columns: [table.tenantId, table.scope, table.subject] })],
);

/** What has lately passed a limit. Workers lock the row, which is what makes the limit hold across processes. */
export const paceGates = pgTable(
  "pace_gates",
  {
    tenantId: tenantId(),
    key: text().notNull(),
    /** Pairs of a time in milliseconds and the number of emails that stop counting then. */
    passes: jsonb().$type<[number, number][]>().notNull().default([]),
  },
  (table) => [primaryKey({ columns: [table.tenantId, table.key] })],
);
