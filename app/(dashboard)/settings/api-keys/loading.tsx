import type { ReactNode } from "react";
import { TableSkeleton } from "@/components/ui/skeleton";

export default function LoadingApiKeys(): ReactNode {
  return <TableSkeleton rows={4} />;
}
