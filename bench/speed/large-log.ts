import { connection } from "@/db/client";
import { LOG_DAYS } from "./fill";
import type { Postroom } from "./postroom";
import { report } from "./report";
import { type Run, smtpRun } from "./sending";
import type { Sink } from "./sink";
import { oneAfterAnother } from "./statistics";
import { RUNS, reportRuns, WARM_UP_EMAILS } from "./throughput";

export async function sendingRate(name: string, postroom: Postroom, sink: Sink): Promise<number> {
  await smtpRun(postroom, sink, WARM_UP_EMAILS);
  return reportRuns(name, await oneAfterAnother(RUNS, () => smtpRun(postroom, sink)));
}

export async function reportStorage(name: string): Promise<void> {
  const { client } = connection();
  const [log] = await client`
    select count(*)::float8 as emails, avg(size)::float8 as size, (select count(*) from events)::float8 as events from emails`;
  const tables = await client`
    select relname, pg_total_relation_size(relid)::float8 / ${log?.emails} as bytes from pg_stat_user_tables order by 2 desc`;
  report(
    name,
    tables.reduce((sum, { bytes }) => sum + bytes, 0),
    "bytes",
  );
  for (const { relname, bytes } of tables.slice(0, 5)) report(`  in ${relname}, with its indexes`, bytes, "bytes");
  report("  mean size of a message", log?.size, "bytes");
  report("  events for each email", log?.events / log?.emails, "");
}

/** Removes the older half of the log, and sends for as long as that takes. */
export async function measurePruning(postroom: Postroom, sink: Sink, usualRate: number): Promise<void> {
  const began = performance.now();
  let ended: number | undefined;
  const pruned = postroom.cli("prune", "--days", String(LOG_DAYS / 2), "--json").finally(() => {
    ended = performance.now();
  });
  const runs: Run[] = [];
  while (ended === undefined) runs.push(await smtpRun(postroom, sink));
  // The last run outlasted the pruning.
  const rates = runs.slice(0, -1).map(({ perSecond }) => perSecond);
  if (rates.length === 0) throw new Error("The pruning was over too soon to measure.");
  const count: number = JSON.parse(await pruned).emails;
  report(`Pruning ${count.toLocaleString("en")} emails while sending`, (ended - began) / 1000, "s");
  // All emails by all the time, so that a stall counts for as long as it lasted.
  const overall = rates.length / rates.reduce((seconds, rate) => seconds + 1 / rate, 0);
  report(`  sending meanwhile, over ${rates.length} runs`, overall, "emails/s");
  report("  against the usual rate", overall / usualRate, "×", { target: { atLeast: 0.5 } });
  report("  in the slowest run", Math.min(...rates) / usualRate, "×");
}
