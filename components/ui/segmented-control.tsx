"use client";

import { RadioGroup } from "radix-ui";
import type { ReactNode } from "react";
import { cn } from "./cn";

interface SegmentedControlProps<Value extends string> {
  label: string;
  value: Value;
  onValueChange: (value: Value) => void;
  /** An option with an icon shows only that; its label is then for screen readers and hovering. */
  options: readonly { value: Value; label: string; icon?: ReactNode }[];
  className?: string;
}

export function SegmentedControl<Value extends string>({
  label,
  value,
  onValueChange,
  options,
  className,
}: SegmentedControlProps<Value>): ReactNode {
  return (
    <RadioGroup.Root
      aria-label={label}
      orientation="horizontal"
      value={value}
      onValueChange={(next) => onValueChange(next as Value)}
      className={cn("inline-flex h-8 shrink-0 rounded-lg bg-subtle p-0.5", className)}
    >
      {options.map((option) => (
        <RadioGroup.Item
          key={option.value}
          value={option.value}
          {...(option.icon ? { "aria-label": option.label, title: option.label } : {})}
          className="whitespace-nowrap rounded-md px-2.5 font-medium text-muted text-sm outline-offset-0 hover:text-ink aria-checked:bg-surface aria-checked:text-ink aria-checked:shadow-control dark:aria-checked:bg-line-strong"
        >
          {option.icon ?? option.label}
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}
