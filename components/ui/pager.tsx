import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Button, ButtonLink } from "./button";

function Step({ href, children }: { href?: string | null; children: ReactNode }): ReactNode {
  return href ? (
    <ButtonLink href={href} size="sm">
      {children}
    </ButtonLink>
  ) : (
    <Button size="sm" disabled>
      {children}
    </Button>
  );
}

interface PagerProps {
  previousHref?: string | null;
  nextHref?: string | null;
  previousLabel?: string;
  nextLabel?: string;
  /** A note on the left, such as how many rows show. */
  children?: ReactNode;
}

/** Steps through a list by cursor, so it knows no page numbers and no total. */
export function Pager({
  previousHref,
  nextHref,
  previousLabel = "Newer",
  nextLabel = "Older",
  children,
}: PagerProps): ReactNode {
  return (
    <div className="mt-3 flex items-center justify-between gap-4">
      <div className="text-muted text-sm">{children}</div>
      {(previousHref || nextHref) && (
        <nav aria-label="Pages" className="flex gap-2">
          <Step href={previousHref}>
            <ChevronLeft />
            {previousLabel}
          </Step>
          <Step href={nextHref}>
            {nextLabel}
            <ChevronRight />
          </Step>
        </nav>
      )}
    </div>
  );
}
