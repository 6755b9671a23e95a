import { type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import { db } from "@/db/client";
import { type Actor, authorize } from "@/lib/access/actor";
import { addCounts, type Counts, countNames, zeroCounts } from "./counts";
import type { Dimension } from "./dimensions";
import type { Period } from "./periods";

/** Narrows figures to one value of one dimension, such as a mailable. */
export interface Slice {
  dimension: Dimension;
  value: string;
}

export type SeriesPoint = Period & { counts: Counts };

const sums = sql.raw(countNames.map((name) => `sum(${toSnakeCase(name)})::float8 as "${name}"`).join(", "));

/** Includes the changes not yet folded, so that figures are never behind the log. */
function rollUps(actor: Actor, dimension: Dimension | "all", period: Period): SQL {
  authorize(actor, "read figures");
  return sql`(select * from stat_buckets union all select * from stat_changes) as roll_ups
    where tenant_id = ${actor.tenantId} and dimension = ${dimension}
      and bucket >= ${period.from.toISOString()}::timestamptz and bucket < ${period.to.toISOString()}::timestamptz`;
}

/** Counts for each of a run of adjoining periods, by the time at which the emails were accepted. */
export async function readSeries(actor: Actor, periods: Period[], slice?: Slice): Promise<SeriesPoint[]> {
  const [first, last] = [periods[0], periods.at(-1)];
  if (!first || !last) return [];
  const starts = `{${periods.map(({ from }) => from.toISOString())}}`;
  const rows = await db().execute<Counts & { place: number }>(sql`
    select width_bucket(bucket, ${starts}::text::timestamptz[]) - 1 as place, ${sums}
    from ${rollUps(actor, slice?.dimension ?? "all", { from: first.from, to: last.to })} and value = ${slice?.value ?? ""}
    group by 1`);
  const byPlace = new Map(rows.map(({ place, ...counts }) => [place, counts]));
  return periods.map((period, place) => ({ ...period, counts: byPlace.get(place) ?? zeroCounts() }));
}

export function totalOf(series: { counts: Counts }[]): Counts {
  return series.reduce((total, { counts }) => addCounts(total, counts), zeroCounts());
}

export async function readTotals(actor: Actor, period: Period, slice?: Slice): Promise<Counts> {
  return totalOf(await readSeries(actor, [period], slice));
}

/** Counts per value of a dimension, the busiest first. */
export async function readBreakdown(
  actor: Actor,
  dimension: Dimension,
  period: Period,
  limit = 100,
): Promise<{ value: string; counts: Counts }[]> {
  const rows = await db().execute<Counts & { value: string }>(sql`
    select value, ${sums} from ${rollUps(actor, dimension, period)}
    group by value having sum(accepted) > 0 order by sum(accepted) desc, value limit ${limit}`);
  return rows.map(({ value, ...counts }) => ({ value, counts }));
}
