import type { ReactNode } from "react";
import type { ChartPoint } from "@/components/charts/chart-points";
import { RateChart } from "@/components/charts/rate-chart";
import { SeriesTableButton } from "@/components/charts/series-table";
import { VolumeChart } from "@/components/charts/volume-chart";
import { Card, CardBody, CardHeader } from "@/components/ui/card";
import type { Range } from "@/lib/stats/range";

const headerClass = "border-0 pb-0";

export function ChartCards({ points, range }: { points: ChartPoint[]; range: Range }): ReactNode {
  return (
    <div className="grid gap-4 md:grid-cols-2">
      <Card className="overflow-visible md:col-span-2">
        <CardHeader
          className={headerClass}
          title="Volume"
          description={`Recipients per ${range.unit}, by what became of their email`}
          actions={<SeriesTableButton points={points} />}
        />
        <CardBody className="pb-3">
          <VolumeChart points={points} period={range.period} />
        </CardBody>
      </Card>
      <Card>
        <CardHeader className={headerClass} title="Bounce rate" description="Bounced, of those sent" />
        <CardBody>
          <RateChart points={points} status="bounced" />
        </CardBody>
      </Card>
      <Card>
        <CardHeader className={headerClass} title="Complaint rate" description="Marked as spam, of those delivered" />
        <CardBody>
          <RateChart points={points} status="complained" />
        </CardBody>
      </Card>
    </div>
  );
}
