"use client";

import type { ReactNode } from "react";
import { Failure, type FailureProps } from "@/components/shell/failure";

/** For when even the side bar cannot be drawn, as when the database is down. */
export default function RootError(props: FailureProps): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center bg-canvas">
      <Failure {...props} />
    </main>
  );
}
