import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, it, onTestFinished, vi } from "vitest";
import { batched } from "./batched";

function recording(limits, fail = (_items) => undefined) {
  const batches = [];
  const call = batched(async (items) => {
    batches.push(items);
    if (fail(items)) throw fail(items);
    return items.map((item) => item * 10);
  }, limits);
  return { batches, all: (...items) => Promise.all(items.map((item) => call(item).catch(({ code }) => code))) };
}

it("groups calls within the limits, and never splits one item", async () => {
  const { batches, all } = recording({ maxItems: 3, bytes: { max: 10, of: (item) => item } });
  expect(await all(1, 1, 1, 4, 6, 50, 2)).toEqual([10, 10, 10, 40, 60, 500, 20]);
  expect(batches).toEqual([[1, 1, 1], [4, 6], [50], [2]]);
});

it("fails only the item that Postgres refuses", async () => {
  const { all } = recording(
    { maxItems: 9 },
    (items) => items.includes(2) && Object.assign(new Error(), { code: "22021" }),
  );
  expect(await all(1, 2, 3)).toEqual([10, "22021", 30]);
});

it("does not repeat a batch whose commit may have happened", async () => {
  const { batches, all } = recording({ maxItems: 9 }, () => Object.assign(new Error(), { code: "ECONNRESET" }));
  expect(await all(1, 2)).toEqual(["ECONNRESET", "ECONNRESET"]);
  expect(batches).toHaveLength(1);
});

it("gathers the callers that it saw last time, and goes on without those who do not come", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => vi.useRealTimers());
  const { batches, all } = recording({ maxItems: 9, gathers: true });
  await all(1, 2, 3);
  const early = all(4);
  await nextTurn();
  await Promise.all([early, all(5, 6)]);
  const alone = all(7);
  await nextTurn();
  vi.advanceTimersToNextTimer();
  await alone;
  await all(8);
  expect(batches).toEqual([[1, 2, 3], [4, 5, 6], [7], [8]]);
});
