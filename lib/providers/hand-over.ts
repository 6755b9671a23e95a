/** Calls `beforeHandOver` at most once, however many requests or transactions an email takes. */
export function once(beforeHandOver: () => Promise<void>): () => Promise<void> {
  let recorded: Promise<void> | undefined;
  return () => {
    recorded ??= beforeHandOver();
    return recorded;
  };
}
