import { randomBytes } from "node:crypto";
import { expect, it } from "vitest";
import { pack, unpack } from "./packing";

const asStored = (bytes) => Buffer.from(pack(bytes).slice(2), "hex");

it.each([0, 1, 5000, 1024 * 1024, 1024 * 1024 + 1])("gives back %i bytes exactly", (size) => {
  const bytes = randomBytes(size);
  expect(unpack(asStored(bytes)).equals(bytes)).toBe(true);
});

it("shrinks text", () => {
  expect(asStored(Buffer.from("<td>Thank you</td>".repeat(500))).length).toBeLessThan(500);
});
