import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { isPagePath } from "./page-policy";

/** An address for each file of this name under app/. */
function pathsOf(fileName) {
  return readdirSync(import.meta.dirname, { recursive: true, encoding: "utf8" })
    .map((file) => file.split(/[\\/]/))
    .filter((segments) => segments.at(-1) === fileName)
    .map(
      (segments) =>
        `/${segments
          .slice(0, -1)
          .filter((segment) => !segment.startsWith("("))
          .join("/")}`,
    );
}

test("every page gets the pages' policy", () => {
  expect(pathsOf("page.tsx")).toContain("/login");
  expect(pathsOf("page.tsx").filter((path) => !isPagePath(path))).toEqual([]);
});

test("every route handler is listed in routeHandlerPaths, and so keeps its own policy", () => {
  expect(pathsOf("route.ts")).toContain("/api/auth/[...nextauth]");
  expect(pathsOf("route.ts").filter(isPagePath)).toEqual([]);
});
