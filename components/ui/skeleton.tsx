import type { ReactNode } from "react";
import { cn } from "./cn";

export function Skeleton({ className }: { className?: string }): ReactNode {
  return <div aria-hidden className={cn("h-4 rounded-md bg-subtle motion-safe:animate-pulse", className)} />;
}

export function TableSkeleton({ rows = 8 }: { rows?: number }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="divide-y rounded-xl border">
      {[...Array(rows).keys()].map((row) => (
        <div key={row} className="flex h-11 items-center gap-6 px-4">
          <Skeleton className="w-20" />
          <Skeleton className={row % 2 ? "w-1/3" : "w-1/2"} />
          <Skeleton className="ml-auto w-16" />
        </div>
      ))}
    </div>
  );
}
