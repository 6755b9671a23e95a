import type { TemplateContent, TemplateData } from "@/lib/templates/types";
import { sampleData } from "@/lib/templates/variables";
import type { Scope } from "../monaco/suggestions";

/** What completion offers: the declared variables, and those that every source has. */
export function scopeOf(
  { engine, variables, images }: Pick<TemplateContent, "engine" | "variables" | "images">,
  data: TemplateData = {},
): Scope {
  const builtIn = { locale: "The email's locale", direction: "ltr or rtl", subject: "The email's subject" };
  return { engine, values: { ...builtIn, ...sampleData(variables), ...data }, images: images.map(({ name }) => name) };
}
