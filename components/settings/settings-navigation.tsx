"use client";

import type { ReactNode } from "react";
import { DestinationLinks } from "@/components/shell/destination-links";
import { destinationsFor, settingsSections } from "@/components/shell/navigation";
import type { Role } from "@/lib/access/actor";

export function SettingsNavigation({ viewerRole }: { viewerRole: Role }): ReactNode {
  return (
    <nav aria-label="Settings" className="flex shrink-0 gap-0.5 overflow-x-auto md:w-48 md:flex-col">
      <DestinationLinks destinations={destinationsFor(viewerRole, settingsSections)} />
    </nav>
  );
}
