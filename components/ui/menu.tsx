"use client";

import { Check } from "lucide-react";
import { DropdownMenu as Primitive } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

export const menuItemClass = cn(
  "flex min-h-8 cursor-pointer select-none items-center gap-2 rounded-md px-2 text-sm outline-none [&>svg]:text-faint",
  "data-highlighted:bg-subtle aria-disabled:pointer-events-none aria-disabled:opacity-50",
);

export function Menu({
  trigger,
  className,
  ...props
}: ComponentProps<typeof Primitive.Content> & { trigger: ReactNode }): ReactNode {
  return (
    // Not modal, so that an item can open a dialog without the two fighting over focus.
    <Primitive.Root modal={false}>
      <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>
      <Primitive.Portal>
        {/* A portal lies outside the page's landmarks, so it needs its own. */}
        <section aria-label="Menu">
          <Primitive.Content
            align="start"
            sideOffset={6}
            collisionPadding={8}
            className={cn(
              "overlay-panel max-h-(--radix-popper-available-height) min-w-44 overflow-y-auto p-1",
              className,
            )}
            {...props}
          />
        </section>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** Acts through `onSelect`, or wraps a link with `asChild`. */
export function MenuItem({
  destructive,
  className,
  ...props
}: ComponentProps<typeof Primitive.Item> & { destructive?: boolean }): ReactNode {
  return (
    <Primitive.Item
      className={cn(menuItemClass, destructive && "text-danger [&>svg]:text-danger", className)}
      {...props}
    />
  );
}

const tick = (
  <Primitive.ItemIndicator className="ml-auto pl-2 text-accent-ink">
    <Check />
  </Primitive.ItemIndicator>
);

/** Leaves the menu open, so that several can be ticked. */
export function MenuCheckboxItem({ children, ...props }: ComponentProps<typeof Primitive.CheckboxItem>): ReactNode {
  return (
    <Primitive.CheckboxItem className={menuItemClass} onSelect={(event) => event.preventDefault()} {...props}>
      {children}
      {tick}
    </Primitive.CheckboxItem>
  );
}

export const MenuRadioGroup = Primitive.RadioGroup;

export function MenuRadioItem({ children, ...props }: ComponentProps<typeof Primitive.RadioItem>): ReactNode {
  return (
    <Primitive.RadioItem className={menuItemClass} {...props}>
      {children}
      {tick}
    </Primitive.RadioItem>
  );
}

export function MenuLabel({ children }: { children: ReactNode }): ReactNode {
  return <Primitive.Label className="truncate px-2 py-1.5 text-faint text-xs">{children}</Primitive.Label>;
}

export function MenuSeparator(): ReactNode {
  return <Primitive.Separator className="-mx-1 my-1 h-px bg-line" />;
}
