"use client";

import { RadioGroup } from "radix-ui";
import { type ComponentProps, type ReactNode, useId } from "react";

interface RadioCardsProps extends ComponentProps<typeof RadioGroup.Root> {
  label: string;
  options: { value: string; label: string; description: string }[];
}

/** A choice among a few options that each need a sentence. */
export function RadioCards({ label, options, ...props }: RadioCardsProps): ReactNode {
  const labelId = useId();
  return (
    <RadioGroup.Root aria-labelledby={labelId} className="grid gap-1.5" {...props}>
      <span id={labelId} className="font-medium text-sm">
        {label}
      </span>
      {options.map((option) => (
        <RadioGroup.Item
          key={option.value}
          value={option.value}
          className="group flex gap-2.5 rounded-md border border-line-strong px-3 py-2.5 text-left text-sm aria-checked:border-chart-accent aria-checked:bg-accent-soft/50"
        >
          <span className="mt-0.5 size-4 shrink-0 rounded-full border border-chart-neutral group-aria-checked:border-5 group-aria-checked:border-accent group-aria-checked:bg-white" />
          <span>
            <span className="block font-medium">{option.label}</span>
            <span className="text-muted">{option.description}</span>
          </span>
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}
