"use client";

import { Progress } from "radix-ui";
import type { ReactNode } from "react";
import { cn } from "./cn";
import { chartColor, type Tone } from "./tone";

interface ProgressBarProps {
  label: string;
  value: number;
  max?: number;
  tone?: Tone;
  className?: string;
}

export function ProgressBar({ label, value, max = 100, tone = "accent", className }: ProgressBarProps): ReactNode {
  const percent = max > 0 ? Math.min(100, Math.max(0, (100 * value) / max)) : 0;
  return (
    <Progress.Root
      aria-label={label}
      value={percent}
      className={cn("h-1.5 overflow-hidden rounded-full bg-subtle", className)}
    >
      <Progress.Indicator
        className="h-full rounded-full transition-[width]"
        style={{ width: `${percent}%`, background: chartColor(tone) }}
      />
    </Progress.Root>
  );
}
