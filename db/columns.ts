import { customType, timestamp } from "drizzle-orm/pg-core";

export const bytea = customType<{ data: Buffer }>({ dataType: () => "bytea" });

export const tsvector = customType<{ data: string }>({ dataType: () => "tsvector" });

/** Milliseconds, so that a value survives the trip through a JavaScript `Date`. */
export const instant = () => timestamp({ withTimezone: true, precision: 3 });
