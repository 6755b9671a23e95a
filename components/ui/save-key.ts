type Keys = Pick<KeyboardEvent, "key" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">;

/** Ctrl+S or ⌘S. The event that autofill sends has no key. */
export function isSaveKey({ key, ctrlKey, metaKey, altKey, shiftKey }: Keys): boolean {
  return key?.toLowerCase() === "s" && (ctrlKey || metaKey) && !altKey && !shiftKey;
}
