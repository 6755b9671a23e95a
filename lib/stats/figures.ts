import type { Actor } from "@/lib/access/actor";
import type { Counts } from "./counts";
import type { Period } from "./periods";
import { type Rates, ratesOf, reportsDeliveries } from "./rates";
import { readBreakdown, readTotals, totalOf } from "./read";

export interface Figures {
  counts: Counts;
  rates: Rates;
}

/** Looking back keeps a mailer in the rate on a day when it delivers nothing, which is when the rate matters most. */
const REPORTS_LOOK_BACK_MS = 7 * 86_400_000;

export async function readFigures(actor: Actor, period: Period): Promise<Figures> {
  const [counts, byMailer, before] = await Promise.all([
    readTotals(actor, period),
    readBreakdown(actor, "mailer", period),
    readBreakdown(actor, "mailer", { from: new Date(+period.from - REPORTS_LOOK_BACK_MS), to: period.from }),
  ]);
  const reporting = new Set(
    [...byMailer, ...before].filter((mailer) => reportsDeliveries(mailer.counts)).map(({ value }) => value),
  );
  return { counts, rates: ratesOf(counts, totalOf(byMailer.filter(({ value }) => reporting.has(value)))) };
}
