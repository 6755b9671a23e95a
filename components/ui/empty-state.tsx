import type { ReactNode } from "react";
import { cn } from "./cn";

interface EmptyStateProps {
  icon: ReactNode;
  title: string;
  description?: ReactNode;
  /** `h1` when it is all that the page shows. */
  heading?: "h1" | "h2" | "h3";
  className?: string;
  /** What to do next: a button or two. */
  children?: ReactNode;
}

export function EmptyState({
  icon,
  title,
  description,
  heading: Heading = "h2",
  className,
  children,
}: EmptyStateProps): ReactNode {
  return (
    <div className={cn("flex flex-col items-center px-6 py-14 text-center", className)}>
      <div className="mb-4 grid size-10 place-items-center rounded-xl border bg-raised text-muted shadow-control *:size-5">
        {icon}
      </div>
      <Heading className="font-semibold text-lg">{title}</Heading>
      {description && <p className="wrap-anywhere mt-1 max-w-sm text-pretty text-muted text-sm">{description}</p>}
      {children && <div className="mt-5 flex flex-wrap justify-center gap-2">{children}</div>}
    </div>
  );
}
