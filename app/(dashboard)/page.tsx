import type { Metadata } from "next";
import { type ReactNode, Suspense } from "react";
import { flatQuery, orRefusal, type SearchParams } from "@/app/query-string";
import { currentSession, type Session, viewerTimeZone } from "@/app/session";
import { chartPoints } from "@/components/charts/chart-points";
import { periodLabel } from "@/components/charts/period-label";
import { RangePicker } from "@/components/charts/range-picker";
import { ChartCards } from "@/components/overview/chart-cards";
import { FigureTiles } from "@/components/overview/figure-tiles";
import { FirstEmail } from "@/components/overview/first-email";
import { FlowCard } from "@/components/overview/flow-card";
import { OverviewSkeleton } from "@/components/overview/overview-skeleton";
import { Callout } from "@/components/ui/callout";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { PageHeader } from "@/components/ui/page-header";
import { type Actor, may } from "@/lib/access/actor";
import { config } from "@/lib/config/config";
import { hasHadMail, readFlow } from "@/lib/health/flow";
import { isRefusal } from "@/lib/refusal";
import { readFigures } from "@/lib/stats/figures";
import { splitPeriod } from "@/lib/stats/periods";
import { DEFAULT_RANGE, parseRange, type Range, rangePresets } from "@/lib/stats/range";
import { readSeries } from "@/lib/stats/read";
import { createKey } from "./settings/api-keys/actions";

export const metadata: Metadata = { title: "Overview" };

function Welcome({ session: { actor, user } }: { session: Session }): ReactNode {
  const { url, smtpPort } = config();
  return (
    <div className="mx-auto max-w-3xl">
      <PageHeader
        title="Send your first email"
        description="Point an application at Postroom, and every email that it sends shows up here."
      />
      <FirstEmail
        connection={{ url, smtpPort, address: user.email }}
        createKey={may(actor, "change settings") ? createKey : undefined}
      />
      <LiveRefresh everyMs={2000} />
    </div>
  );
}

async function Report({
  actor,
  range,
  timeZone,
}: {
  actor: Actor;
  range: Range;
  timeZone: string;
}): Promise<ReactNode> {
  const [flow, current, previous, series] = await Promise.all([
    readFlow(actor),
    readFigures(actor, range.period),
    readFigures(actor, range.previous),
    readSeries(actor, splitPeriod(range.period, range.unit, timeZone)),
  ]);
  const compared = periodLabel(range.previous, timeZone);
  return (
    <div className="grid grid-cols-1 gap-4">
      <FlowCard flow={flow} />
      <div className="-mb-1 mt-2 flex flex-wrap items-baseline gap-x-3">
        <h2 className="font-semibold">
          {range.preset ? `Last ${rangePresets[range.preset]}` : periodLabel(range.period, timeZone)}
        </h2>
        <p className="text-faint text-sm">
          {previous.counts.sent > 0 ? `Compared with ${compared}` : "Nothing was sent in the period before"} ·{" "}
          {timeZone.replaceAll("_", " ")} time
        </p>
      </div>
      <FigureTiles current={current} previous={previous} period={range.period} />
      <ChartCards points={chartPoints(series, range.unit, timeZone)} range={range} />
      <LiveRefresh everyMs={2000} slowestMs={10_000} />
    </div>
  );
}

export default async function OverviewPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const session = await currentSession();
  if (!(await hasHadMail(session.actor))) return <Welcome session={session} />;

  const timeZone = await viewerTimeZone();
  const asked = await orRefusal(async () => parseRange(flatQuery(await searchParams), timeZone));
  const range = isRefusal(asked) ? parseRange({}, timeZone) : asked;
  return (
    <>
      <PageHeader title="Overview" actions={<RangePicker range={range} />} className="mb-4" />
      {isRefusal(asked) && (
        <Callout tone="warning" className="mb-4">
          {asked.message} Showing the last {rangePresets[DEFAULT_RANGE]} instead.
        </Callout>
      )}
      <Suspense fallback={<OverviewSkeleton />}>
        <Report actor={session.actor} range={range} timeZone={timeZone} />
      </Suspense>
    </>
  );
}
