"use client";

import { useEffect } from "react";

const QUESTION = "You have unsaved changes. Leave without saving them?";

let guards = 0;

/** Call before `router.push`, which no event announces. */
export function confirmLeaving(): boolean {
  return guards === 0 || window.confirm(QUESTION);
}

/** A change of the query alone, such as a tab, keeps the page and its state. */
function isAnotherPage(href: string): boolean {
  const url = new URL(href, location.href);
  return url.origin === location.origin && url.pathname !== location.pathname;
}

function askBeforeUnload(event: BeforeUnloadEvent): void {
  event.preventDefault();
}

function askBeforeLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  const opensElsewhere =
    event.metaKey || event.ctrlKey || event.shiftKey || link?.target || link?.hasAttribute("download");
  if (!link || opensElsewhere || !isAnotherPage(link.href) || confirmLeaving()) return;
  event.preventDefault();
  event.stopPropagation();
}

function askBeforeGoingBack(event: NavigateEvent): void {
  const isWithinApp = event.navigationType === "traverse" && event.destination.sameDocument;
  if (isWithinApp && event.cancelable && isAnotherPage(event.destination.url) && !confirmLeaving())
    event.preventDefault();
}

/** While `isDirty`, asks before a link, the Back button, a reload or closing the tab discards the page. */
export function useUnsavedChanges(isDirty: boolean): void {
  useEffect(() => {
    if (!isDirty) return;
    guards += 1;
    window.addEventListener("beforeunload", askBeforeUnload);
    document.addEventListener("click", askBeforeLink, true);
    window.navigation?.addEventListener("navigate", askBeforeGoingBack);
    return () => {
      guards -= 1;
      if (guards > 0) return;
      window.removeEventListener("beforeunload", askBeforeUnload);
      document.removeEventListener("click", askBeforeLink, true);
      window.navigation?.removeEventListener("navigate", askBeforeGoingBack);
    };
  }, [isDirty]);
}
