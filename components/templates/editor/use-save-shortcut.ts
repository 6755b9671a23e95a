"use client";

import { useEffect, useEffectEvent } from "react";
import { isSaveKey } from "@/components/ui/save-key";

/** Ctrl+S or ⌘S, anywhere on the page but in a dialog. */
export function useSaveShortcut(save: () => void): void {
  const handleKey = useEffectEvent((event: KeyboardEvent) => {
    if (!isSaveKey(event)) return;
    event.preventDefault();
    if (!document.querySelector("[role=dialog][data-state=open]")) save();
  });
  useEffect(() => {
    window.addEventListener("keydown", handleKey, true);
    return () => window.removeEventListener("keydown", handleKey, true);
  }, []);
}
