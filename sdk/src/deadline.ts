/**
 * Gives `work` a signal that aborts after `ms`, or with one of `others`. `AbortSignal.any` would not do: Node 20 lets
 * the garbage collector take a time-out that only it refers to, which then never fires.
 */
export async function withDeadline<Result>(
  ms: number,
  others: (AbortSignal | null | undefined)[],
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  for (const other of others) other?.throwIfAborted();
  const controller = new AbortController();
  const follow = ({ target }: Event): void => controller.abort((target as AbortSignal).reason);
  const timer = setTimeout(() => controller.abort(new DOMException(`It took over ${ms / 1000} s`, "TimeoutError")), ms);
  for (const other of others) other?.addEventListener("abort", follow);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    for (const other of others) other?.removeEventListener("abort", follow);
  }
}
