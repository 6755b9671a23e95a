import { z } from "zod";
import type { LayoutContentInput } from "@/lib/templates/layouts";
import { previewContent } from "@/lib/templates/preview";
import { content, data, passedOn } from "../../input";
import { question } from "../question";

export const POST = question(
  z.object({
    content,
    locales: z.array(z.string()).max(2),
    data: data.optional(),
    layout: passedOn<LayoutContentInput>().optional(),
  }),
  async (actor, { locales, ...input }) =>
    Object.fromEntries(
      await Promise.all(locales.map(async (locale) => [locale, await previewContent(actor, { ...input, locale })])),
    ),
);
