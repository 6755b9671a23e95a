"use client";

import { Popover as Primitive } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

interface PopoverProps
  extends ComponentProps<typeof Primitive.Content>,
    Pick<ComponentProps<typeof Primitive.Root>, "open" | "onOpenChange"> {
  trigger: ReactNode;
  /** Names the panel for screen readers. */
  label: string;
}

export function Popover({ trigger, label, open, onOpenChange, className, ...props }: PopoverProps): ReactNode {
  return (
    <Primitive.Root open={open} onOpenChange={onOpenChange}>
      <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          aria-label={label}
          className={cn("overlay-panel w-72 max-w-[calc(100vw-1rem)] p-3", className)}
          align="start"
          sideOffset={6}
          collisionPadding={8}
          {...props}
        />
      </Primitive.Portal>
    </Primitive.Root>
  );
}
