"use client";

import { ChevronDown } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { useFieldControl } from "./field";
import { controlClass } from "./input";

/** The browser's own select, with `<option>` children: it gets a phone's picker and allows an empty value. */
export function Select({ className, ...props }: ComponentProps<"select">): ReactNode {
  return (
    <div className={cn("relative", className)}>
      <select {...useFieldControl()} className={cn(controlClass, "appearance-none truncate pr-8")} {...props} />
      <ChevronDown className="pointer-events-none absolute top-2 right-2 text-faint" />
    </div>
  );
}
