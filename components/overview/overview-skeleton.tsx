import type { ReactNode } from "react";
import { Skeleton } from "@/components/ui/skeleton";

export function OverviewSkeleton(): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="grid gap-4 *:rounded-xl">
      <Skeleton className="h-12" />
      <Skeleton className="h-32" />
      <Skeleton className="h-88" />
    </div>
  );
}
