"use client";

import { usePathname, useRouter } from "next/navigation";
import { useOptimistic, useTransition } from "react";
import { hrefWith } from "./href";

/** A page's query string as state. A change shows at once, while the page that follows from it loads. */
export function useUrlQuery<Query extends Partial<Record<string, string>>>(
  loaded: Query,
): { query: Query; setQuery: (next: Query, history?: "push" | "replace") => void; isLoading: boolean } {
  const router = useRouter();
  const pathname = usePathname();
  const [query, showQuery] = useOptimistic(loaded);
  const [isLoading, startLoading] = useTransition();

  function setQuery(next: Query, history: "push" | "replace" = "push"): void {
    startLoading(() => {
      showQuery(next);
      router[history](hrefWith(pathname, next), { scroll: false });
    });
  }

  return { query, setQuery, isLoading };
}
