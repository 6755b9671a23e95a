import type { ReactNode } from "react";
import { type Column, Count, FigureTable, RowName, Share } from "@/components/charts/figure-table";
import { logHref } from "@/components/emails/log-href";
import { Card, CardHeader } from "@/components/ui/card";
import { chartColor } from "@/components/ui/tone";
import { type Activity, averageWaitMs, failureRate } from "@/lib/stats/activity/activity";
import type { ActivityGroup } from "@/lib/stats/activity/read";
import { OTHER_VALUE } from "@/lib/stats/dimensions";
import { shareOf } from "@/lib/stats/rates";
import type { Span } from "./spans";
import { Wait } from "./wait";

const MAX_ROWS = 30;
const HIGH_FAILURE_RATE = 0.05;
const TREND_HEIGHT = 20;
const perMinute = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 2,
  maximumFractionDigits: 0,
  roundingPriority: "morePrecision",
});

/** A line for each step: sent, with failed above it. */
function Trend({ series }: { series: Activity[] }): ReactNode {
  const scale = TREND_HEIGHT / Math.max(1, ...series.map(({ sent, failed }) => sent + failed));
  const lines = (from: (step: Activity) => number, length: (step: Activity) => number): string =>
    series
      .map((step, x) =>
        length(step)
          ? `M${x + 0.5} ${(TREND_HEIGHT - from(step) * scale).toFixed(1)}v-${Math.max(1, length(step) * scale).toFixed(1)}`
          : "",
      )
      .join("");
  return (
    <svg
      aria-hidden="true"
      viewBox={`0 0 ${series.length} ${TREND_HEIGHT}`}
      preserveAspectRatio="none"
      strokeWidth={0.8}
      className="h-5 w-40 border-b"
    >
      <path
        stroke={chartColor("info")}
        d={lines(
          () => 0,
          ({ sent }) => sent,
        )}
      />
      <path
        stroke={chartColor("danger")}
        d={lines(
          ({ sent }) => sent,
          ({ failed }) => failed,
        )}
      />
    </svg>
  );
}

const isFailing = ({ total }: ActivityGroup): number => Number((shareOf(failureRate(total)) ?? 0) >= HIGH_FAILURE_RATE);

export function MailableCard({ span, groups }: { span: Span; groups: ActivityGroup[] }): ReactNode {
  const minutes = span.steps * span.stepMinutes;
  const active = groups.filter(
    ({ total }) => total.sent + total.failed + total.bounced + total.deferred + total.captured > 0,
  );
  const columns: Column<ActivityGroup>[] = [
    {
      heading: "Mailable",
      cell: ({ value }) => (
        <RowName href={value !== "" && value !== OTHER_VALUE && logHref({ mailable: value })}>
          {value || "No mailable"}
        </RowName>
      ),
    },
    { heading: "Trend", className: "text-left max-xl:hidden", cell: ({ series }) => <Trend series={series} /> },
    { heading: "Sends", note: "per minute", cell: ({ total }) => perMinute.format(total.sent / minutes) },
    {
      heading: "Failed",
      note: "of sent or failed",
      cell: ({ total }) => <Share rate={failureRate(total)} limit={HIGH_FAILURE_RATE} />,
    },
    { heading: "Queue wait", note: "average", cell: ({ total }) => <Wait ms={averageWaitMs(total)} /> },
    {
      heading: "Longest",
      note: "wait",
      cell: ({ total }) => <Wait ms={total.firstAttempts > 0 ? total.longestWaitMs : null} />,
    },
    { heading: "Sent", cell: ({ total }) => <Count value={total.sent} /> },
    { heading: "Bounced", cell: ({ total }) => <Count value={total.bounced} /> },
    { heading: "Deferred", cell: ({ total }) => <Count value={total.deferred} /> },
  ];
  return (
    <Card>
      <CardHeader
        title="Mailables"
        description={`In the last ${span.words}. Failing ones come first${active.length > MAX_ROWS ? `. Showing ${MAX_ROWS} of ${active.length}` : ""}`}
      />
      <FigureTable
        label="Activity by mailable"
        rows={active.toSorted((a, b) => isFailing(b) - isFailing(a)).slice(0, MAX_ROWS)}
        keyOf={({ value }) => value}
        columns={columns}
        whenEmpty="Each kind of email gets a row here as it goes out."
      />
    </Card>
  );
}
