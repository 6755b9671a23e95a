import { isDataError } from "./errors";

interface Waiting<Item, Result> {
  item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

export interface BatchLimits<Item> {
  maxItems: number;
  /** A batch stops growing at this many bytes, but always holds one item. */
  bytes?: { max: number; of(item: Item): number };
}

/**
 * Group commit. Calls that arrive while `run` is busy share its next transaction, so a lone call waits for
 * nothing and a crowd shares one flush to disk. `run` gives one result per item, in order.
 */
export function batched<Item, Result>(
  run: (items: Item[]) => Promise<Result[]>,
  limits: BatchLimits<Item>,
): (item: Item) => Promise<Result> {
  const waiting: Waiting<Item, Result>[] = [];
  let draining = false;

  function nextBatch(): Waiting<Item, Result>[] {
    let count = 0;
    let bytes = 0;
    for (const { item } of waiting) {
      bytes += limits.bytes?.of(item) ?? 0;
      if (count === limits.maxItems || (count > 0 && limits.bytes && bytes > limits.bytes.max)) break;
      count++;
    }
    return waiting.splice(0, count);
  }

  async function runBatch(batch: Waiting<Item, Result>[]): Promise<void> {
    try {
      const results = await run(batch.map(({ item }) => item));
      for (const [index, call] of batch.entries()) call.resolve(results[index] as Result);
    } catch (error) {
      // One bad item must not fail the others.
      if (batch.length > 1 && isDataError(error)) for (const call of batch) await runBatch([call]);
      else for (const call of batch) call.reject(error);
    }
  }

  async function drain(): Promise<void> {
    while (waiting.length > 0) await runBatch(nextBatch());
    draining = false;
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      if (draining) return;
      draining = true;
      setImmediate(drain);
    });
}
