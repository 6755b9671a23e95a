import type { SeriesPoint } from "@/lib/stats/read";
import { periodLabel, tickLabel } from "./period-label";

export type ChartPoint = SeriesPoint & { label: string; tick: string };

export function chartPoints(series: SeriesPoint[], unit: "day" | "hour", timeZone: string): ChartPoint[] {
  return series.map((point) => ({
    ...point,
    label: periodLabel(point, timeZone),
    tick: tickLabel(point, unit, timeZone),
  }));
}
