"use client";

import { CalendarDays } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { LoadingBar } from "@/components/ui/link-progress";
import { Popover } from "@/components/ui/popover";
import { SegmentedControl } from "@/components/ui/segmented-control";
import { useTimeZone } from "@/components/ui/time";
import { useUrlQuery } from "@/components/ui/use-url-query";
import { parseRange, type Range, rangePresets } from "@/lib/stats/range";
import { DaysForm } from "./days-form";
import { periodLabel } from "./period-label";

const presets = Object.entries(rangePresets).map(([value, label]) => ({
  value,
  label: label.replace("hours", "h"),
}));

/** Writes what `parseRange` reads. */
export function RangePicker({ range }: { range: Range }): ReactNode {
  const timeZone = useTimeZone();
  const { query, setQuery, isLoading } = useUrlQuery<Partial<Record<string, string>>>({ range: range.preset ?? "" });
  const others = { ...Object.fromEntries(useSearchParams()), range: "", from: "", to: "" };
  const [isOpen, setOpen] = useState(false);

  function chooseDays(from: string, to: string): void {
    parseRange({ from, to }, timeZone);
    setQuery({ ...others, from, to });
    setOpen(false);
  }

  return (
    <>
      {isLoading && <LoadingBar />}
      <SegmentedControl
        label="Range"
        options={presets}
        value={query.range ?? ""}
        onValueChange={(preset) => setQuery({ ...others, range: preset })}
      />
      <Popover
        label="Choose dates"
        align="end"
        className="w-56"
        open={isOpen}
        onOpenChange={setOpen}
        trigger={
          <Button className={range.preset ? undefined : "border-chart-accent bg-accent-soft text-accent-ink"}>
            <CalendarDays />
            {range.preset ? "Dates" : periodLabel(range.period, timeZone)}
          </Button>
        }
      >
        <DaysForm initial={range.period} onApply={chooseDays} />
      </Popover>
    </>
  );
}
