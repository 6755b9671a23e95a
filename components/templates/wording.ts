import type { SourcePlace, TemplateEngine } from "@/lib/templates/types";

export const engineNames: Record<TemplateEngine, string> = { liquid: "Liquid", blade: "Blade" };

export const fieldNames: Record<SourcePlace["field"], string> = {
  subject: "Subject",
  html: "HTML",
  text: "Text",
  layout: "Layout",
};

const languageNames = new Intl.DisplayNames("en", { type: "language", languageDisplay: "standard" });

/** "Portuguese (Brazil)" */
export function localeName(locale: string): string {
  return languageNames.of(locale) ?? locale;
}

/** "pt-BR · HTML · line 3" */
export function placeLabel({ locale, field, line }: SourcePlace): string {
  return [locale, fieldNames[field], `line ${line}`].filter(Boolean).join(" · ");
}

/** "Confirmação de pedido" gives "confirmacao-de-pedido". */
export function keyFrom(name: string): string {
  return name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^\w.]+/g, "-")
    .replace(/^[^a-z0-9]+|-$|-(?=\.)/g, "")
    .slice(0, 100);
}
