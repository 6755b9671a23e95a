import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";

/** Why something happened. A server's coded reply is set as code, and a sentence as a sentence. */
export function Reply({ text, className }: { text: string; className?: string }): ReactNode {
  const isCoded = /^(?:smtp; ?|HTTP )?\d/i.test(text);
  return <p className={cn("wrap-anywhere text-muted text-xs", isCoded && "font-mono", className)}>{text}</p>;
}
