import { fallbackChain } from "../locales";
import type { AppliedLayout, ImageRef, SourcePlace, TemplateContent, TemplateData, TemplateEngine } from "../types";
import { availableImages } from "./embedded-images";

/** One piece of template text, and where in the editor it is. */
export interface Source extends Pick<SourcePlace, "locale" | "field"> {
  engine: TemplateEngine;
  code: string;
}

/** All that one email needs, and no other locale's sources. */
export interface RenderPlan {
  locale: string;
  /** Keeps the reader's region: `en-GB` reads the `en` text with British dates. */
  formatLocale: string;
  timeZone: string;
  subject: Source;
  html: Source;
  text: Source;
  layout: Source | null;
  /** The tenant's default layout is not put round a body that is a whole document already. */
  layoutIsOptional: boolean;
  inlineCss: boolean;
  images: ImageRef[];
  data: TemplateData;
}

export function layoutSource({ engine, html }: Pick<AppliedLayout, "engine" | "html">): Source {
  return { locale: null, field: "layout", engine, code: html };
}

export function sourceOf(content: TemplateContent, locale: string, field: "subject" | "html" | "text"): Source {
  return { locale, field, engine: content.engine, code: content.translations[locale]?.[field] ?? "" };
}

export function isBlank(source: Source): boolean {
  return !/\S/.test(source.code);
}

/** `requested` is normalised. The subject falls back by itself; HTML and text fall back together, so that they agree. */
export function planRender(
  { content, layout }: { content: TemplateContent; layout: AppliedLayout | null },
  requested: string,
  data: TemplateData,
): RenderPlan {
  const firstWith = (...fields: ("subject" | "html" | "text")[]): string =>
    fallbackChain(requested, content.defaultLocale).find((locale) =>
      fields.some((field) => !isBlank(sourceOf(content, locale, field))),
    ) ?? content.defaultLocale;
  const locale = firstWith("html", "text");
  const absent = Object.fromEntries(content.variables.map(({ name }) => [name, null]));
  return {
    locale,
    formatLocale: requested.startsWith(`${locale}-`) ? requested : locale,
    timeZone: content.timeZone,
    subject: sourceOf(content, firstWith("subject"), "subject"),
    html: sourceOf(content, locale, "html"),
    text: sourceOf(content, locale, "text"),
    layout: layout && layoutSource(layout),
    layoutIsOptional: content.layout.kind === "default",
    inlineCss: content.inlineCss,
    images: availableImages(content, layout),
    data: { ...absent, ...data },
  };
}
