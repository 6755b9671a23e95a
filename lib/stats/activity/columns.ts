import { type SQL, sql } from "drizzle-orm";
import { eachColumn } from "../buckets";
import { activityNames } from "./activity";

const LONGEST = "longest_wait_ms";

export const activityColumns: SQL = eachColumn(activityNames, (column) => column);

export const activitySums: SQL = eachColumn(
  activityNames,
  (column, name) => `${column === LONGEST ? "max" : "sum"}(${column})::float8 as "${name}"`,
);

/** For an upsert whose table is called `stored`. */
export const activityAdditions: SQL = eachColumn(activityNames, (column) =>
  column === LONGEST
    ? `${column} = greatest(stored.${column}, excluded.${column})`
    : `${column} = stored.${column} + excluded.${column}`,
);

/** Joined to changes, gives each once per dimension. */
export const EACH_DIMENSION: SQL = sql`lateral (
  values ('all', ''), ('mailable', mailable), ('stream', stream), ('mailer', mailer)
) as roll_up(dimension, value)`;
