import type { ReactNode } from "react";

/** Isolated, so that a right-to-left subject cannot reorder what stands beside it. */
export function Subject({ text }: { text: string | null }): ReactNode {
  return text?.trim() ? <bdi>{text}</bdi> : <span className="text-faint">(no subject)</span>;
}
