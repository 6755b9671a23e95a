import { expect, test } from "vitest";
import { useDatabase } from "@/testing/database";
import { newTenant } from "@/testing/tenant";
import { readAllowList, saveAllowList } from "./edit-allow-list";

useDatabase({ allowList: ["@staging.example"] });

test("a pasted list is read however it is laid out, and is kept apart from the environment's", async () => {
  const owner = await newTenant("default");
  await saveAllowList(
    owner,
    'QA@example.org, "Team, Test" <team@example.org>;\r\n\r\nExample.com *@example.com\tqa@example.org',
  );
  expect(await readAllowList(owner)).toEqual({
    fromEnvironment: ["@staging.example"],
    entries: ["qa@example.org", "team@example.org", "@example.com"],
  });
  expect(await readAllowList(await newTenant())).toEqual({ fromEnvironment: [], entries: [] });
});

test("a bad entry, too many, or another role changes nothing", async () => {
  const owner = await newTenant();
  await saveAllowList(owner, "example.com");
  await expect(saveAllowList(owner, "example.org\nstaff")).rejects.toThrow('"staff" is neither');
  await expect(saveAllowList(owner, "example.org\n".repeat(1001))).rejects.toThrow("at most 1,000");
  await expect(saveAllowList({ ...owner, role: "editor" }, "")).rejects.toMatchObject({ kind: "forbidden" });
  expect((await readAllowList(owner)).entries).toEqual(["@example.com"]);
});
