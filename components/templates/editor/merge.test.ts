import { expect, it } from "vitest";
import { mergeContent } from "./merge";

const texts = (html) => ({ subject: "Hi", html, text: "" });
const variable = (name) => ({ name, type: "string", example: null, required: false });
const base = {
  engine: "liquid",
  defaultLocale: "en",
  translations: { en: texts("one"), pt: texts("um") },
  variables: [variable("name")],
  layout: { kind: "default" },
  inlineCss: true,
  timeZone: "UTC",
  images: [],
};
const edit = (translations, rest = {}) => ({ ...base, translations, ...rest });

it("keeps both people's changes to different parts", () => {
  const mine = edit({ en: { ...texts("one"), subject: "Hello" }, pt: texts("dois") }, { variables: [variable("a")] });
  const theirs = edit(
    { en: texts("two"), pt: texts("um"), de: texts("zwei") },
    { variables: [variable("name"), variable("b")], inlineCss: false },
  );
  expect(mergeContent(base, mine, theirs)).toEqual({
    clashes: [],
    content: edit(
      { en: { ...texts("two"), subject: "Hello" }, pt: texts("dois"), de: texts("zwei") },
      { variables: [variable("a"), variable("b")], inlineCss: false },
    ),
  });
});

it("names what both changed, and takes mine", () => {
  const mine = edit({ en: texts("mine"), pt: texts("meu") });
  expect(mergeContent(base, mine, edit({ en: texts("theirs") }))).toEqual({
    content: mine,
    clashes: ["HTML (en)", "the locale pt"],
  });
});

it("never ends with a default locale that has no texts", () => {
  const mine = edit({ en: texts("one") });
  expect(mergeContent(base, mine, { ...base, defaultLocale: "pt" })).toEqual({
    content: mine,
    clashes: ["the default locale"],
  });
});
