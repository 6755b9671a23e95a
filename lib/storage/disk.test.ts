import { rmSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { expect, it, onTestFinished, vi } from "vitest";
import { scratchFolder } from "@/testing/scratch";
import { diskStore } from "./disk";

vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  return { ...real, mkdir: vi.fn(real.mkdir) };
});

it("writes a file while the last one in its folder is being removed", async () => {
  const root = scratchFolder();
  onTestFinished(() => rmSync(root, { recursive: true }));
  const store = diskStore(root);
  await store.write("1/day/old", Buffer.from("old"));
  vi.mocked(mkdir).mockImplementationOnce(() => store.remove("1/day/old"));
  await store.write("1/day/new", Buffer.from("new"));
  expect([await store.read("1/day/old"), await store.read("1/day/new")]).toEqual([null, Buffer.from("new")]);
});
