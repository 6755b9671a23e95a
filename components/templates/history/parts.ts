import { orderLocales } from "@/lib/templates/locales";
import { type TemplateContent, type TemplateVersion, templateFields } from "@/lib/templates/types";
import { languageId } from "../monaco/grammar";
import { engineNames, fieldNames } from "../wording";

export type Comparable = Pick<TemplateVersion, "content"> & Partial<Pick<TemplateVersion, "layout">>;

/** The group of the parts that belong to no locale. */
export const SHARED_GROUP = "all";

export interface Part {
  /** A locale, or `SHARED_GROUP`. */
  group: string;
  field: string;
  label: string;
  language: string;
  before: string;
  after: string;
}

function settingsText({ engine, defaultLocale, layout, inlineCss, timeZone, images }: TemplateContent): string {
  return [
    `Template language: ${engineNames[engine]}`,
    `Default locale: ${defaultLocale}`,
    `Layout: ${layout.kind === "shared" ? layout.key : layout.kind}`,
    `Inline CSS: ${inlineCss ? "on" : "off"}`,
    `Time zone: ${timeZone}`,
    ...images.map(({ name, digest }) => `Image: ${name} (${digest.slice(0, 8)})`).sort(),
  ].join("\n");
}

function variablesText({ variables }: TemplateContent): string {
  return variables
    .map(
      ({ name, type, required, example }) =>
        `${name}: ${type}${required ? ", required" : ""} = ${JSON.stringify(example, null, 2)}`,
    )
    .join("\n");
}

function layoutText({ content, layout }: Comparable): string {
  return content.layout.kind === "own" ? content.layout.html : (layout?.html ?? "");
}

/** Everything that a version holds, as pairs of texts. Without `before`, all of it is new. */
export function partsOf(before: Comparable | undefined, after: Comparable): Part[] {
  const { engine, defaultLocale, translations } = after.content;
  const part = (
    group: string,
    field: string,
    label: string,
    language: string,
    read: (side: Comparable) => string,
  ): Part => ({
    group,
    field,
    label,
    language,
    before: before ? read(before) : "",
    after: read(after),
  });
  const locales = orderLocales(Object.keys({ ...before?.content.translations, ...translations }), defaultLocale);
  return [
    ...locales.flatMap((locale) =>
      templateFields.map((field) =>
        part(
          locale,
          field,
          fieldNames[field],
          languageId(engine, field === "html"),
          ({ content }) => content.translations[locale]?.[field] ?? "",
        ),
      ),
    ),
    part(SHARED_GROUP, "variables", "Variables", "plaintext", ({ content }) => variablesText(content)),
    part(SHARED_GROUP, "layout", "Layout", languageId(after.layout?.engine ?? engine, true), layoutText),
    part(SHARED_GROUP, "settings", "Settings", "plaintext", ({ content }) => settingsText(content)),
  ];
}
