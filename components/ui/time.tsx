"use client";

import { createContext, type ReactNode, use, useSyncExternalStore } from "react";
import { cn } from "./cn";
import { formatTime, type TimeStyle } from "./format-time";

const TICK_MS = 15_000;

/** What the server rendered with, so that the browser's first render agrees with it. */
export const ClockContext = createContext({ timeZone: "UTC", renderedAt: 0 });

export function useTimeZone(): string {
  return use(ClockContext).timeZone;
}

function subscribeToTicks(onTick: () => void): () => void {
  const timer = setInterval(onTick, TICK_MS);
  return () => clearInterval(timer);
}

const latestTick = (): number => Math.floor(Date.now() / TICK_MS) * TICK_MS;

interface TimeProps {
  value: Date | string | number;
  /** "5m ago" (a date after a week), "Dec 20, 14:05", "Dec 20", or everything. */
  format?: TimeStyle;
  className?: string;
}

/** A moment in the viewer's zone, exact on hover. */
export function Time({ value, format = "relative", className }: TimeProps): ReactNode {
  const { timeZone, renderedAt } = use(ClockContext);
  const now = useSyncExternalStore(subscribeToTicks, latestTick, () => renderedAt);
  const date = new Date(value);
  return (
    <time
      dateTime={date.toISOString()}
      title={formatTime(date.getTime(), "exact", { timeZone, now })}
      className={cn("relative whitespace-nowrap", className)}
    >
      {formatTime(date.getTime(), format, { timeZone, now })}
    </time>
  );
}
