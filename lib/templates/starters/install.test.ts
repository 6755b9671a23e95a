import { expect, it } from "vitest";
import { useDatabase } from "@/testing/database";
import { english, published } from "@/testing/templates";
import { newTenant } from "@/testing/tenant";
import { findProblems } from "../problems/find-problems";
import { findTemplate, getTemplate } from "../read";
import { renderStoredTemplate } from "../render-stored";
import { sampleData } from "../variables";
import { installStarters } from "./install";
import { startTemplate } from "./start";

useDatabase();

it("installs three starters that have no problems and follow the locale", async () => {
  const actor = await newTenant();
  const keys = await installStarters(actor);
  expect(keys).toEqual(["welcome", "password-reset", "receipt"]);
  const text = { en: "", pt_BR: "" };
  for (const key of keys) {
    const { content } = (await getTemplate(actor, key)).latest;
    expect(await findProblems(actor, { key, content })).toEqual([]);
    for (const locale of Object.keys(text))
      text[locale] += (
        await renderStoredTemplate(actor, { key, locale, variables: sampleData(content.variables) })
      ).text;
  }
  for (const part of ["January 15, 2030", "Total $1,249.50", "30 minutes", "You received this"])
    expect(text.en).toContain(part);
  for (const part of ["15 de janeiro de 2030", "Total US$ 1.249,50", "30 minutos", "Você recebeu"])
    expect(text.pt_BR).toContain(part);
});

it("leaves alone what is there", async () => {
  const actor = await newTenant();
  await published(actor, english("mine"), { key: "welcome" });
  expect(await installStarters(actor)).toEqual(["password-reset", "receipt"]);
  expect(await installStarters(actor)).toEqual([]);
  expect((await renderStoredTemplate(actor, { key: "welcome", variables: {} })).text).toBe("mine");
});

it("keeps reset links out of the log, however the starter is added", async () => {
  const actor = await newTenant();
  await installStarters(actor);
  await startTemplate(actor, { key: "own-reset", name: "Reset", engine: "blade", starter: "password-reset" });
  const keys = ["password-reset", "own-reset", "welcome"];
  const found = await Promise.all(keys.map((key) => findTemplate(actor, key)));
  expect(found.map(({ sensitive }) => sensitive)).toEqual([true, true, false]);
});
