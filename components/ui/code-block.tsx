import type { ReactNode } from "react";
import { cn } from "./cn";
import { CopyButton } from "./copy-button";

interface CodeBlockProps {
  code: string;
  /** What the code is, such as "API key". Names the block and its copy button. */
  label: string;
  wrap?: boolean;
  /** A `max-h-*` class makes it scroll. */
  className?: string;
}

export function CodeBlock({ code, label, wrap, className }: CodeBlockProps): ReactNode {
  return (
    <div className={cn("relative flex min-w-0 flex-col rounded-lg border bg-canvas", className)}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: an area that scrolls must be reachable by keyboard */}
      <section aria-label={label} tabIndex={0} className="scroll-sideways mr-9 overflow-y-auto rounded-lg">
        <pre className={cn("py-2.5 pr-2 pl-3 text-xs leading-5", wrap ? "wrap-anywhere whitespace-pre-wrap" : "w-fit")}>
          <code>{code}</code>
        </pre>
      </section>
      <CopyButton value={code} label={`Copy ${label}`} className="absolute top-1.5 right-1.5" />
    </div>
  );
}

/** Code inside a sentence. */
export function Code({ children }: { children: ReactNode }): ReactNode {
  return <code className="rounded-sm bg-ink/6 px-1 py-px text-[0.92em]">{children}</code>;
}
