import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Link } from "@/components/ui/link";
import { Time } from "@/components/ui/time";
import type { VersionSummary } from "@/lib/templates/types";

interface VersionListProps {
  versions: VersionSummary[];
  shown: number;
  published?: number | null;
  latest?: number;
  hrefOf: (version: number) => string;
}

export function VersionList({ versions, shown, published, latest, hrefOf }: VersionListProps): ReactNode {
  return (
    <nav aria-label="Versions" className="relative min-h-0 overflow-y-auto rounded-xl border max-lg:max-h-56">
      <ol className="divide-y">
        {versions.map(({ number, author, note, createdAt }) => (
          <li key={number}>
            <Link
              href={hrefOf(number)}
              scroll={false}
              aria-current={number === shown ? "page" : undefined}
              className="grid grid-cols-1 gap-0.5 px-3 py-2.5 text-sm -outline-offset-2 hover:bg-subtle/50 aria-[current]:bg-accent-soft/60"
            >
              <span className="flex items-center gap-2 font-medium">
                Version {number}
                {number === published && (
                  <Badge tone="success" dot>
                    Published
                  </Badge>
                )}
                {number === latest && number !== published && <Badge tone="info">Draft</Badge>}
              </span>
              {note && (
                <span title={note} className="wrap-anywhere line-clamp-3">
                  {note}
                </span>
              )}
              <span className="flex justify-between gap-2 text-muted text-xs">
                <span className="truncate">{author}</span>
                <Time value={createdAt} />
              </span>
            </Link>
          </li>
        ))}
      </ol>
    </nav>
  );
}
