import type { ReactNode } from "react";
import { PageHeader } from "@/components/ui/page-header";
import { TableSkeleton } from "@/components/ui/skeleton";

export default function LoadingSuppressions(): ReactNode {
  return (
    <>
      <PageHeader title="Suppressions" />
      <TableSkeleton />
    </>
  );
}
