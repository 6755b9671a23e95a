"use client";

import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { useFieldControl } from "./field";
import { controlClass } from "./input";

export function Textarea({ className, ...props }: ComponentProps<"textarea">): ReactNode {
  return (
    <textarea rows={4} {...useFieldControl()} className={cn(controlClass, "h-auto py-1.5", className)} {...props} />
  );
}
