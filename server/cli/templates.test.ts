import { writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { type Product, prepareProduct } from "@/testing/product";

let product: Product;
beforeAll(async () => {
  product = await prepareProduct({ withOwner: false });
});
afterAll(() => product.stop());

it("adds the starters, takes an edit from files, lists it and sends a test", { timeout: 120_000 }, async () => {
  const folder = path.join(product.dataDir, "export");
  await product.cli("templates", "starters");
  expect(await product.cli("templates", "export", folder)).toBe(`Wrote 3 templates and 1 layout to ${folder}.`);
  writeFileSync(path.join(folder, "templates/welcome/pt-BR.subject.txt"), "Olá, {{ name }}\n");
  const imported = JSON.parse(await product.cli("templates", "import", folder, "--json"));
  expect(imported.filter(({ outcome }) => outcome !== "unchanged")).toEqual([
    { kind: "template", key: "welcome", outcome: "updated" },
  ]);
  expect(await product.cli("mail:templates")).toMatch(/^welcome +Welcome +en, pt-BR +liquid +yes +2$/m);
  const sent = await product.cli(
    "send-test",
    "welcome",
    "me@example.com",
    "--locale=pt_BR",
    '--data={"name":"Ana"}',
    "--json",
  );
  expect(JSON.parse(sent)).toMatchObject({ subject: "Olá, Ana", locale: "pt-BR", version: 2 });
});
