import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { Template } from "@/lib/templates/types";

/** What is sent, and whether something newer waits. */
export function StateBadges({
  template: { active, latestVersion, publishedVersion },
}: {
  template: Pick<Template, "active" | "latestVersion" | "publishedVersion">;
}): ReactNode {
  return (
    <span className="flex flex-wrap gap-1.5">
      {!active && <Badge tone="warning">Inactive</Badge>}
      {publishedVersion !== null && (
        <Badge tone={active ? "success" : "neutral"} dot>
          Published v{publishedVersion}
        </Badge>
      )}
      {publishedVersion !== latestVersion && <Badge tone="info">Draft v{latestVersion}</Badge>}
    </span>
  );
}
