"use client";

import { Tooltip as Primitive } from "radix-ui";
import type { ReactNode } from "react";

/** The child must be able to take the focus. Touch screens show no tooltips, so put nothing essential in one. */
export function Tooltip({ content, children }: { content: ReactNode; children: ReactNode }): ReactNode {
  return (
    <Primitive.Root>
      <Primitive.Trigger asChild>{children}</Primitive.Trigger>
      <Primitive.Portal>
        <section aria-label="Hint">
          <Primitive.Content
            sideOffset={6}
            collisionPadding={8}
            className="z-60 max-w-72 rounded-md bg-ink px-2 py-1 text-surface text-xs motion-safe:animate-appear"
          >
            {content}
          </Primitive.Content>
        </section>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
