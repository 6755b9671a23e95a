"use client";

import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { activeDestination, type Destination } from "./navigation";

interface DestinationLinksProps {
  destinations: Destination[];
  onNavigate?: () => void;
}

export function DestinationLinks({ destinations, onNavigate }: DestinationLinksProps): ReactNode {
  const active = activeDestination(usePathname(), destinations);
  return destinations.map(({ href, label, icon: Icon }) => (
    <Link
      key={href}
      href={href}
      onNavigate={onNavigate}
      aria-current={href === active?.href ? "page" : undefined}
      className="flex h-9 shrink-0 items-center gap-3 rounded-md px-2.5 font-medium text-muted text-sm -outline-offset-2 hover:bg-ink/4 hover:text-ink aria-[current]:bg-ink/7 aria-[current]:text-ink lg:h-8"
    >
      <Icon />
      {label}
    </Link>
  ));
}
