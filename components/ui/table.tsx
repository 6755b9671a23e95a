import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

/** Has no border of its own: put it in a `Card`. It scrolls sideways when it is too wide. */
export function Table({ label, className, ...props }: ComponentProps<"table"> & { label: string }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: an area that scrolls must be reachable by keyboard
    <section aria-label={label} tabIndex={0} className="scroll-sideways relative -outline-offset-2">
      <table aria-label={label} className={cn("w-full text-left text-sm", className)} {...props} />
    </section>
  );
}

export function TableHead({ className, ...props }: ComponentProps<"thead">): ReactNode {
  return <thead className={cn("border-b bg-canvas dark:bg-raised", className)} {...props} />;
}

export function TableBody({ className, ...props }: ComponentProps<"tbody">): ReactNode {
  return <tbody className={cn("divide-y *:hover:bg-subtle/50", className)} {...props} />;
}

/** A link inside with the classes `after:absolute after:inset-0` makes the whole row clickable. */
export function TableRow({ selected, className, ...props }: ComponentProps<"tr"> & { selected?: boolean }): ReactNode {
  return <tr className={cn("relative", selected && "bg-accent-soft/60", className)} {...props} />;
}

export function TableHeaderCell({ className, ...props }: ComponentProps<"th">): ReactNode {
  return (
    <th
      scope="col"
      className={cn("h-9 whitespace-nowrap px-3 font-medium text-muted text-xs first:pl-4 last:pr-4", className)}
      {...props}
    />
  );
}

/** Heads a column of buttons, for screen readers alone. */
export function ActionsHeaderCell({ className }: { className?: string }): ReactNode {
  return (
    <TableHeaderCell className={className}>
      <span className="sr-only">Actions</span>
    </TableHeaderCell>
  );
}

export function TableCell({ className, ...props }: ComponentProps<"td">): ReactNode {
  return <td className={cn("h-11 px-3 py-1.5 first:pl-4 last:pr-4", className)} {...props} />;
}
