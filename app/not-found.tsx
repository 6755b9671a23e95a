import type { ReactNode } from "react";
import { NotFound } from "@/components/shell/dead-ends";

export default function UnknownAddress(): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center bg-canvas">
      <NotFound />
    </main>
  );
}
