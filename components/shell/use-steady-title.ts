"use client";

import { useEffect } from "react";

/** Next removes the title at each refresh until the new one has streamed in, so the tab of a live page would flicker. */
export function useSteadyTitle(): void {
  useEffect(() => {
    let latest = document.title;
    let standIn: HTMLTitleElement | undefined;
    const observer = new MutationObserver(() => {
      if (document.head.querySelectorAll("title").length > 1) standIn?.remove();
      if (document.title) latest = document.title;
      else if (latest)
        standIn = document.head.appendChild(Object.assign(document.createElement("title"), { text: latest }));
    });
    observer.observe(document.head, { childList: true, subtree: true });
    return () => observer.disconnect();
  }, []);
}
