import { customType, timestamp } from "drizzle-orm/pg-core";
import { pack, unpack } from "./packing";

export const bytea = customType<{ data: Buffer }>({ dataType: () => "bytea" });

/** Bytes that are stored compressed. */
export const packedBytes = customType<{ data: Buffer; driverData: Buffer | string }>({
  dataType: () => "bytea",
  toDriver: pack,
  fromDriver: (packed) => unpack(packed as Buffer),
});

export const tsvector = customType<{ data: string }>({ dataType: () => "tsvector" });

/** Milliseconds, so that a value survives the trip through a JavaScript `Date`. */
export const instant = () => timestamp({ withTimezone: true, precision: 3 });
