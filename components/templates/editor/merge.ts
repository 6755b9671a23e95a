import { type TemplateContent, templateFields } from "@/lib/templates/types";
import { isEqual } from "../is-equal";
import { fieldNames } from "../wording";

export interface Merged {
  content: TemplateContent;
  /** The parts that both people changed, in different ways. They are taken from `mine`. */
  clashes: string[];
}

type Sides<Value> = [base: Value, mine: Value, theirs: Value];

/** Combines two edits of one version, part by part: each text, variable, image and setting is a part. */
export function mergeContent(...sides: Sides<TemplateContent>): Merged {
  const clashes: string[] = [];
  const read = <Value>(part: (content: TemplateContent) => Value): Sides<Value> => sides.map(part) as Sides<Value>;

  function pick<Value>(label: string, part: (content: TemplateContent) => Value): Value {
    const [base, mine, theirs] = read(part);
    if (isEqual(mine, base)) return theirs;
    if (!isEqual(theirs, base) && !isEqual(theirs, mine)) clashes.push(label);
    return mine;
  }

  function pickNamed<Item extends { name: string }>(noun: string, list: (content: TemplateContent) => Item[]): Item[] {
    const names = new Set(read(list).flatMap((items) => items.map(({ name }) => name)));
    return [...names].flatMap(
      (name) => pick(`the ${noun} ${name}`, (content) => list(content).find((item) => item.name === name)) ?? [],
    );
  }

  const translations: TemplateContent["translations"] = {};
  for (const locale of new Set(read((content) => Object.keys(content.translations)).flat())) {
    const [, mine, theirs] = read((content) => content.translations[locale]);
    const texts = (): [string, string][] =>
      templateFields.map((field) => [
        field,
        pick(`${fieldNames[field]} (${locale})`, (content) => content.translations[locale]?.[field] ?? ""),
      ]);
    const translation =
      mine && theirs
        ? { ...mine, ...Object.fromEntries(texts()) }
        : pick(`the locale ${locale}`, (content) => content.translations[locale]);
    if (translation) translations[locale] = translation;
  }

  const content: TemplateContent = {
    translations,
    engine: pick("the language", ({ engine }) => engine),
    defaultLocale: pick("the default locale", ({ defaultLocale }) => defaultLocale),
    variables: pickNamed("variable", ({ variables }) => variables),
    layout: pick("the layout", ({ layout }) => layout),
    inlineCss: pick("CSS inlining", ({ inlineCss }) => inlineCss),
    timeZone: pick("the time zone", ({ timeZone }) => timeZone),
    images: pickNamed("image", ({ images }) => images),
  };

  // One person made a locale the default while the other removed it.
  if (!translations[content.defaultLocale]) {
    const [, { defaultLocale, translations: mine }] = sides;
    Object.assign(translations, { [defaultLocale]: translations[defaultLocale] ?? mine[defaultLocale] });
    content.defaultLocale = defaultLocale;
    clashes.push("the default locale");
  }
  return { content, clashes };
}
