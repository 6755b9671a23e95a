import type { ReactNode } from "react";
import { TableSkeleton } from "@/components/ui/skeleton";

export function SectionSkeleton(): ReactNode {
  return <TableSkeleton rows={5} />;
}
