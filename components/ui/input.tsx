"use client";

import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { useFieldControl } from "./field";

// 16 px on a phone, below which iOS zooms in on focus.
export const controlClass = cn(
  "h-8 w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 text-ink text-lg shadow-control sm:text-sm",
  "placeholder:text-faint focus-visible:-outline-offset-1 disabled:bg-subtle disabled:text-faint",
  "aria-invalid:border-danger aria-invalid:outline-danger",
);

export function Input({ icon, className, ...props }: ComponentProps<"input"> & { icon?: ReactNode }): ReactNode {
  const control = useFieldControl();
  if (!icon) return <input {...control} className={cn(controlClass, className)} {...props} />;
  return (
    <div className={cn("relative", className)}>
      <span className="pointer-events-none absolute inset-y-0 left-2.5 flex items-center text-faint">{icon}</span>
      <input {...control} className={cn(controlClass, "pl-8")} {...props} />
    </div>
  );
}
