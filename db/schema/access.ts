import { boolean, index, integer, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { instant } from "../columns";
import { tenantId } from "./tenants";

export const users = pgTable("users", {
  id: uuid().primaryKey().defaultRandom(),
  /** In lower case. */
  email: text().notNull().unique(),
  passwordHash: text().notNull(),
  /** Administers the installation, and is an owner of every tenant without a membership. */
  isAdmin: boolean().notNull().default(false),
  createdAt: instant().notNull().defaultNow(),
});

const userId = () =>
  uuid()
    .notNull()
    .references(() => users.id, { onDelete: "cascade" });

export const memberships = pgTable(
  "memberships",
  {
    userId: userId(),
    tenantId: tenantId(),
    role: text({ enum: ["owner", "editor", "support", "viewer"] }).notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.tenantId] }), index().on(table.tenantId)],
);

/** One row per signed-in browser. The cookie only names the row, so deleting it signs that browser out. */
export const logins = pgTable(
  "logins",
  {
    id: uuid().primaryKey().defaultRandom(),
    userId: userId(),
    expiresAt: instant().notNull(),
  },
  (table) => [index().on(table.userId)],
);

export const apiKeys = pgTable(
  "api_keys",
  {
    id: uuid().primaryKey().defaultRandom(),
    tenantId: tenantId(),
    name: text().notNull(),
    scope: text({ enum: ["send", "full"] }).notNull(),
    /** The secret's first characters, by which people tell keys apart. */
    prefix: text().notNull(),
    secretHash: text().notNull().unique(),
    createdBy: text().notNull(),
    createdAt: instant().notNull().defaultNow(),
    lastUsedAt: instant(),
    revokedAt: instant(),
  },
  (table) => [index().on(table.tenantId)],
);

export const setupTokens = pgTable("setup_tokens", {
  tokenHash: text().primaryKey(),
  expiresAt: instant().notNull(),
});

export const loginAttempts = pgTable(
  "login_attempts",
  {
    /** A hash of what is being counted: an account, a client address, or the pair. */
    subject: text().primaryKey(),
    attempts: integer().notNull(),
    resetsAt: instant().notNull(),
  },
  (table) => [index().on(table.resetsAt)],
);
