import { writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { type Product, prepareProduct } from "@/testing/product";

let product: Product;
beforeAll(async () => {
  product = await prepareProduct();
});
afterAll(() => product.stop());

it("adds, imports, lists, lifts and exports with no server running", { timeout: 120_000 }, async () => {
  expect(await product.cli("suppressions", "add", "Example.net", "--stream", "bulk")).toBe(
    '*@example.net is suppressed for the "bulk" stream.',
  );

  const file = path.join(product.dataDir, "spam_reports.csv");
  writeFileSync(file, "email;created\r\na@example.org;1709548200\r\nbroken@;1\r\nb@example.org;1709548200\r\n");
  const report = await product.cli("suppressions", "import", file);
  expect(report).toContain("Added 2 suppressions. Skipped 1 row.");
  expect(report).toMatch(/3 +broken@ +It is not a valid email address/);
  expect(JSON.parse(await product.cli("suppressions", "list", "a@example.org", "--json"))).toMatchObject([
    { reason: "complaint" },
  ]);

  expect(await product.cli("mail:unsuppress", "A@example.org")).toBe(
    "Lifted the suppression of a@example.org for all mail.",
  );
  expect(await product.run(["unsuppress", "a@example.org"])).toMatchObject({
    code: 1,
    stderr: "a@example.org is not on the suppression list.\n",
  });

  const csv = await product.cli("suppressions", "export");
  expect(csv.split("\r\n").map((line) => line.split(",")[0])).toEqual(["email", "*@example.net", "b@example.org"]);
  const again = await product.run(["suppressions", "import", "-", "--json"], { input: csv });
  expect(JSON.parse(again.stdout)).toMatchObject({ added: 0, already_listed: 2, skipped: 0 });
  expect(JSON.parse(await product.cli("suppressions", "export", "--json"))).toHaveLength(2);
});

it("names a file that does not exist", async () => {
  expect(await product.run(["suppressions", "import", "nowhere.csv"])).toMatchObject({
    code: 1,
    stderr: "nowhere.csv does not exist.\n",
  });
});
