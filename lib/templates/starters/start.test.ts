import { expect, it } from "vitest";
import { useDatabase } from "@/testing/database";
import { newTenant } from "@/testing/tenant";
import { requirePreview } from "../preview";
import { findProblems } from "../problems/find-problems";
import { startTemplate } from "./start";
import { starters } from "./starters";

useDatabase();

it.each([...starters.map(({ key }) => key), ""])(
  "starts %j as a draft that reads the same in both languages",
  async (starter) => {
    const actor = await newTenant();
    const read = async (engine) => {
      const { latest, publishedVersion } = await startTemplate(actor, { key: engine, name: "New", engine, starter });
      expect(publishedVersion).toBeNull();
      expect(latest.content.engine).toBe(engine);
      expect(await findProblems(actor, { content: latest.content })).toEqual([]);
      const emails = await Promise.all(
        ["en", "pt-BR"].map((locale) => requirePreview(actor, engine, latest, { locale })),
      );
      return emails.map(({ subject, text }) => ({ subject, text }));
    };
    expect(await read("blade")).toEqual(await read("liquid"));
  },
);
