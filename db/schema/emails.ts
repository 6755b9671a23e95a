import { sql } from "drizzle-orm";
import { boolean, index, integer, jsonb, pgTable, primaryKey, smallint, text, uuid } from "drizzle-orm/pg-core";
import { instant, packedBytes, tsvector } from "../columns";
import { tenantId } from "./tenants";

export const emailSources = ["smtp", "api", "resent", "test"] as const;

export const statuses = [
  "scheduled",
  "queued",
  "deferred",
  "sent",
  "delivered",
  "bounced",
  "complained",
  "failed",
  "suppressed",
  "unconfirmed",
  "canceled",
  "captured",
] as const;

export const contentParts = ["html", "text", "attachments", "message", "log"] as const;

/** The log's narrow row. */
export const emails = pgTable(
  "emails",
  {
    /** A version 7 UUID holding `createdAt`, so that order and date ranges need only the id. */
    id: uuid().primaryKey(),
    tenantId: tenantId(),
    createdAt: instant().notNull(),
    scheduledAt: instant(),
    source: text({ enum: emailSources }).notNull(),
    /** Summarises its recipients' statuses. */
    status: text({ enum: statuses }).notNull(),
    stream: text().notNull(),
    mailable: text(),
    /** The last one that was tried. */
    mailer: text(),
    subject: text(),
    envelopeFrom: text().notNull(),
    fromAddress: text().notNull(),
    fromName: text().notNull(),
    replyTo: text().array().notNull(),
    firstRecipient: text().notNull(),
    recipientCount: smallint().notNull(),
    attachmentCount: smallint().notNull(),
    size: integer().notNull(),
    messageId: text().notNull(),
    tags: jsonb().$type<{ name: string; value: string }[]>().notNull(),
    metadata: jsonb().$type<Record<string, string>>().notNull(),
    refs: text().array().notNull(),
    templateKey: text(),
    templateVersion: integer(),
    locale: text(),
    /** Not a foreign key: the original may be pruned first. */
    resendOf: uuid(),
    sensitive: boolean().notNull(),
    /** What is gone of its content. Null while it is whole. */
    dropped: text({ enum: contentParts }).array(),
    /** Null leaves it to the stream and the tenant. */
    trackOpens: boolean(),
    trackClicks: boolean(),
    /** Opens and clicks that named none of its recipients, in the bits of a recipient's facts. */
    anonymousFacts: integer().notNull().default(0),
    /** The figures count at least one of its recipients as having done so. */
    opened: boolean().notNull().default(false),
    clicked: boolean().notNull().default(false),
  },
  (table) => [
    index("emails_by_tenant").on(table.tenantId, table.id),
    index("emails_by_status").on(table.tenantId, table.status, table.id),
    index("emails_by_mailable").on(table.tenantId, table.mailable, table.id).where(sql`mailable is not null`),
    index("emails_by_mailer").on(table.tenantId, table.mailer, table.id).where(sql`mailer is not null`),
    index("emails_opened").on(table.tenantId, table.id).where(sql`opened`),
    index("emails_clicked").on(table.tenantId, table.id).where(sql`clicked`),
    index("emails_by_original").on(table.resendOf).where(sql`resend_of is not null`),
  ],
);

/** The column that ties a row to an email, and deletes it with the email. */
export const emailId = () => uuid().references(() => emails.id, { onDelete: "cascade" });

// The rows below repeat their email's tenant without a foreign key, which would cost a look-up per row.

/** An attachment's body that is kept outside Postgres. */
export interface StoredFile {
  key: string;
  /** Where in `raw` it belongs. */
  offset: number;
  /** Present when the file was decoded, and says how to encode it as it was. */
  base64?: { lineLength: number; lineEnd: string };
  digest: string;
}

export const emailContents = pgTable("email_contents", {
  emailId: emailId().primaryKey(),
  tenantId: integer().notNull(),
  /** The MIME message as it came in, with a Message-ID if it had none, less its `files`. */
  raw: packedBytes().notNull(),
  /** Where the files were written. */
  store: text(),
  files: jsonb().$type<StoredFile[]>(),
});

/** Files that no email holds: their email has been deleted, or is not committed yet. */
export const looseFiles = pgTable(
  "loose_files",
  {
    key: text().primaryKey(),
    store: text().notNull(),
    removeAt: instant().notNull().default(sql`now() + interval '1 hour'`),
  },
  (table) => [index("loose_files_due").on(table.removeAt)],
);

/** Content that is to go once its email's delivery has ended. */
export const contentDrops = pgTable("content_drops", {
  emailId: emailId().primaryKey(),
  tenantId: integer().notNull(),
  parts: text({ enum: contentParts }).array().notNull(),
});

export const emailSearch = pgTable(
  "email_search",
  {
    emailId: emailId().primaryKey(),
    tenantId: integer().notNull(),
    /** Subject and addresses, folded, for confirming a match by fragment. */
    summary: text().notNull(),
    terms: tsvector().notNull(),
  },
  (table) => [
    // New entries wait in a list, which a worker merges. The limit, in KB, is where a writer would have to.
    index("email_search_by_term").using("gin", table.terms).with({ gin_pending_list_limit: 65_536 }),
  ],
);

export const recipients = pgTable(
  "recipients",
  {
    emailId: emailId().notNull(),
    /** Its place in the envelope, from 0. */
    position: smallint().notNull(),
    tenantId: integer().notNull(),
    address: text().notNull(),
    addressKey: text().notNull(),
    name: text().notNull(),
    kind: text({ enum: ["to", "cc", "bcc"] }).notNull(),
    /** One bit per thing that is known to have happened. The status follows from it. */
    facts: integer().notNull().default(0),
    status: text({ enum: statuses }).notNull(),
    /** How often someone asked to try again, and when last. */
    retries: smallint().notNull().default(0),
    retriedAt: instant(),
    mailer: text(),
    providerMessageId: text(),
  },
  (table) => [
    primaryKey({ columns: [table.emailId, table.position] }),
    index("recipients_by_address").on(table.tenantId, table.addressKey, table.emailId),
    index("recipients_by_provider_id")
      .on(table.tenantId, table.providerMessageId)
      .where(sql`provider_message_id is not null`),
  ],
);

export const idempotencyKeys = pgTable(
  "idempotency_keys",
  {
    tenantId: integer().notNull(),
    key: text().notNull(),
    /** A hash of the request, to tell a repeat from another use of the same key. */
    fingerprint: text().notNull(),
    emailIds: uuid().array().notNull(),
    /** The emails of a permissive batch that were refused. */
    errors: jsonb().$type<{ index: number; message: string }[]>(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [
    primaryKey({ columns: [table.tenantId, table.key] }),
    index("idempotency_keys_by_age").on(table.createdAt),
  ],
);
