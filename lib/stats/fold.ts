import { type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import { db } from "@/db/client";
import { tryLock } from "@/db/locks";
import { countNames } from "./counts";
import { MAX_VALUES_PER_DAY, OTHER_VALUE } from "./dimensions";

function eachCount(write: (column: string) => string): SQL {
  return sql.raw(countNames.map((name) => write(toSnakeCase(name))).join(", "));
}

/**
 * Moves pending changes into the buckets. A value keeps its place, or its lack of one, for the whole day, so a
 * later correction always lands where the first count did.
 */
export async function foldStatChanges(): Promise<void> {
  await db().transaction(async (tx) => {
    if (!(await tryLock(tx, "fold stats"))) return;
    await tx.execute(sql`
      with moved as (
        delete from stat_changes returning *, (bucket at time zone 'UTC')::date as day
      ), seen as (
        select tenant_id, dimension, day, value, sum(accepted) as accepted, exists (
          select from stat_values known
          where (known.tenant_id, known.dimension, known.day, known.value)
              = (moved.tenant_id, moved.dimension, moved.day, moved.value)
        ) as known
        from moved group by tenant_id, dimension, day, value
      ), placed as (
        select *, known or ${MAX_VALUES_PER_DAY} >=
          row_number() over (partition by tenant_id, dimension, day, known order by accepted desc) + (
            select count(*) from stat_values taken
            where (taken.tenant_id, taken.dimension, taken.day) = (seen.tenant_id, seen.dimension, seen.day)
          ) as has_place
        from seen
      ), admitted as (
        insert into stat_values (tenant_id, dimension, day, value)
        select tenant_id, dimension, day, value from placed where has_place and not known
      )
      insert into stat_buckets as buckets (tenant_id, dimension, bucket, value, ${eachCount((name) => name)})
      select tenant_id, dimension, bucket, case when has_place then value else ${OTHER_VALUE} end,
        ${eachCount((name) => `sum(moved.${name})`)}
      from moved join placed using (tenant_id, dimension, day, value)
      group by 1, 2, 3, 4
      on conflict (tenant_id, dimension, bucket, value)
      do update set ${eachCount((name) => `${name} = buckets.${name} + excluded.${name}`)}`);
  });
}
