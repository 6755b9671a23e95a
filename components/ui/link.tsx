import NextLink from "next/link";
import type { ComponentProps, ReactNode } from "react";
import { LinkProgress } from "./link-progress";

/** Shows that its page is on the way. It does not prefetch, since a table of links would ask for a page per row. */
export function Link({ children, ...props }: Omit<ComponentProps<typeof NextLink>, "prefetch">): ReactNode {
  return (
    <NextLink prefetch={false} {...props}>
      {children}
      <LinkProgress />
    </NextLink>
  );
}
