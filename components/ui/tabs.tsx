"use client";

import { Tabs as Primitive } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { Link } from "./link";

const listClass = "scroll-sideways flex gap-5 shadow-[inset_0_-1px_var(--color-line)]";
const tabClass = cn(
  "flex h-9 shrink-0 items-center gap-1.5 border-transparent border-y-2 font-medium text-muted text-sm -outline-offset-2",
  "hover:text-ink data-[state=active]:border-b-ink data-[state=active]:text-ink",
);

export const Tabs = Primitive.Root;

export function TabList({
  label,
  className,
  ...props
}: ComponentProps<typeof Primitive.List> & { label: string }): ReactNode {
  return <Primitive.List aria-label={label} className={cn(listClass, className)} {...props} />;
}

export function Tab({ className, ...props }: ComponentProps<typeof Primitive.Trigger>): ReactNode {
  return <Primitive.Trigger className={cn(tabClass, className)} {...props} />;
}

export function TabPanel({ className, ...props }: ComponentProps<typeof Primitive.Content>): ReactNode {
  return <Primitive.Content className={cn("pt-4 data-[state=inactive]:hidden", className)} {...props} />;
}

interface LinkTabsProps {
  label: string;
  tabs: { href: string; label: ReactNode; active: boolean }[];
  className?: string;
}

/** Tabs whose choice lives in the URL. */
export function LinkTabs({ label, tabs, className }: LinkTabsProps): ReactNode {
  return (
    <nav aria-label={label} className={cn(listClass, className)}>
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          scroll={false}
          aria-current={tab.active ? "page" : undefined}
          data-state={tab.active ? "active" : undefined}
          className={tabClass}
        >
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}
