"use client";

import type { ReactNode } from "react";
import { cn } from "./cn";
import { useHydrated } from "./use-hydrated";

/** A key; with `modifier`, together with Ctrl, or ⌘ on a Mac. */
export function Kbd({
  modifier,
  className,
  children,
}: {
  modifier?: boolean;
  className?: string;
  children: string;
}): ReactNode {
  const isApple = useHydrated() && /Mac|iPhone|iPad/.test(navigator.userAgent);
  return (
    <kbd
      className={cn(
        "whitespace-nowrap rounded-sm border px-1 font-sans text-[0.6875rem] text-faint leading-4",
        className,
      )}
    >
      {modifier && (isApple ? "⌘" : "Ctrl ")}
      {children}
    </kbd>
  );
}
