"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef, useTransition } from "react";

interface LiveRefreshProps {
  everyMs: number;
  /** Lets the pause grow to this. A new `key` starts it short again. */
  slowestMs?: number;
}

const SLOWING = 1.4;

/** Next answers a failed refresh by reloading, which would leave the browser's error page after a restart. */
function isServerUp(): Promise<boolean> {
  return fetch("/healthz", { cache: "no-store" }).then(
    (response) => response.ok,
    () => false,
  );
}

/** Draws the page again from time to time while it is in view. What is typed, ticked or open stays as it is. */
export function LiveRefresh({ everyMs, slowestMs = everyMs }: LiveRefreshProps): ReactNode {
  const router = useRouter();
  const [isRefreshing, startRefresh] = useTransition();
  const rounds = useRef(0);

  // The pause begins when a refresh ends, so a slow server is never asked twice at once.
  useEffect(() => {
    if (isRefreshing) return;
    const ended = new AbortController();
    async function refresh(): Promise<void> {
      if (document.hidden || !(await isServerUp()) || ended.signal.aborted) return;
      rounds.current++;
      startRefresh(() => router.refresh());
    }
    const timer = setInterval(refresh, Math.min(everyMs * SLOWING ** rounds.current, slowestMs));
    document.addEventListener("visibilitychange", refresh, { signal: ended.signal });
    return () => {
      ended.abort();
      clearInterval(timer);
    };
  }, [router, isRefreshing, everyMs, slowestMs]);

  return null;
}
