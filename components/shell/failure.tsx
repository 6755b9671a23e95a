"use client";

import { RotateCw, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export interface FailureProps {
  error: Error & { digest?: string };
  retry: () => void;
}

/** What an `error.tsx` shows. */
export function Failure({ error, retry }: FailureProps): ReactNode {
  return (
    <EmptyState
      heading="h1"
      className="py-24"
      icon={<TriangleAlert />}
      title="This page could not be loaded"
      description={
        error.digest
          ? `Something went wrong on the server. Its log has the details, under ${error.digest}.`
          : "Something went wrong in the browser, or Postroom could not be reached."
      }
    >
      <Button onClick={() => retry()}>
        <RotateCw />
        Try again
      </Button>
    </EmptyState>
  );
}
