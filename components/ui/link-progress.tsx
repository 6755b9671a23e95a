"use client";

import { useLinkStatus } from "next/link";
import type { ReactNode } from "react";

/** A thin bar along the top of the window, for while a navigation is under way. */
export function LoadingBar(): ReactNode {
  return <span aria-hidden className="fixed top-0 left-0 z-60 h-0.5 animate-loading-bar bg-chart-accent" />;
}

/** Inside a `Link`, shows the loading bar until the link's page arrives. */
export function LinkProgress(): ReactNode {
  return useLinkStatus().pending ? <LoadingBar /> : null;
}
