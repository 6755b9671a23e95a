import type { ComponentProps, ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { Link } from "@/components/ui/link";

export function Facts({ className, ...props }: ComponentProps<"dl">): ReactNode {
  return (
    <dl
      className={cn("grid grid-cols-[5.5rem_minmax(0,1fr)] gap-x-3 gap-y-1.5 px-4 py-3 text-sm", className)}
      {...props}
    />
  );
}

/** Left out when it has nothing to show. */
export function Fact({ label, children }: { label: string; children: ReactNode }): ReactNode {
  if (!children || (Array.isArray(children) && children.length === 0)) return null;
  return (
    <>
      <dt className="text-muted">{label}</dt>
      <dd className="wrap-anywhere flex flex-wrap items-baseline gap-x-2.5 gap-y-0.5">{children}</dd>
    </>
  );
}

export function FactLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Link href={href} className="link">
      <bdi>{children}</bdi>
    </Link>
  );
}
