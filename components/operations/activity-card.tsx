import type { ReactNode } from "react";
import { periodLabel, tickLabel } from "@/components/charts/period-label";
import { StackedBars } from "@/components/charts/stacked-bars";
import { statusLooks } from "@/components/emails/status-badge";
import { Card, CardBody, CardHeader } from "@/components/ui/card";
import { chartColor } from "@/components/ui/tone";
import type { Activity } from "@/lib/stats/activity/activity";
import type { Period } from "@/lib/stats/periods";
import type { Span } from "./spans";

const shown = ["sent", "captured", "deferred", "failed"] as const;

interface ActivityCardProps {
  span: Span;
  steps: Period[];
  series: Activity[];
  timeZone: string;
}

export function ActivityCard({ span, steps, series, timeZone }: ActivityCardProps): ReactNode {
  return (
    <Card className="overflow-visible">
      <CardHeader
        className="border-0 pb-0"
        title="Activity"
        description={`Recipients per ${span.stepMinutes === 1 ? "minute" : `${span.stepMinutes} minutes`}, by when it happened`}
      />
      <CardBody>
        <StackedBars
          name="Activity"
          parts={shown.map((name) => ({ label: statusLooks[name].label, color: chartColor(statusLooks[name].tone) }))}
          points={steps.map((step, index) => ({
            label: periodLabel(step, timeZone),
            tick: tickLabel(step, "hour", timeZone),
            values: shown.map((name) => series[index]?.[name] ?? 0),
          }))}
          whenEmpty={`Nothing was sent in the last ${span.words}.`}
        />
      </CardBody>
    </Card>
  );
}
