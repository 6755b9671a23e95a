import fc from "fast-check";
import { expect, test } from "vitest";
import { fuzzing } from "@/testing/fuzz";
import recorded from "@/testing/templates/blade-cases.json";
import { outcome, renderer } from "@/testing/templates/render";
import { engines } from "./engines";
import * as vocabulary from "./vocabulary";

const oneOf = (text) => fc.constantFrom(...text.split(" "));
const names = (entries) => fc.constantFrom(...entries.map(({ name }) => name));
const soup = (...pieces) =>
  fc
    .array(fc.oneof(...pieces, fc.string({ unit: "binary", maxLength: 3 })), { maxLength: 14 })
    .map((parts) => parts.join(" "));

const scalars = "0 1 -1 2.5 99999999999 '' 'a' 'é😀' '%s%d' 'Y-m-d' 'a.*' 'constructor' true null";
const liquidValue = oneOf(`${scalars} name tags items map iso user (1..3) empty blank missing`);
const liquidFilter = fc
  .tuple(names(vocabulary.liquidFilters), fc.array(liquidValue, { maxLength: 3 }))
  .map(([name, args]) => `| ${name}${args.length ? ":" : ""} ${args}`);
const bladeValue = oneOf(`${scalars} 1e999 $name $tags $items $map $iso [] now() collect($tags) fn($x)=>$x`);
const bladeCall = (entries) =>
  fc
    .constantFrom(...entries)
    .chain(({ name, parameters }) =>
      fc.array(bladeValue, { maxLength: parameters.length }).map((args) => `${name}(${args})`),
    );
const methods = [
  ...vocabulary.bladeDateMethods,
  ...vocabulary.bladeCollectionMethods,
  ...vocabulary.bladeStringMethods,
];
const phpSoup = soup(
  bladeValue,
  oneOf(
    "( ) [ ] { } , ; : ? ?> -> ?-> :: => = . + ** ! & $ \" ' ` /* # #[ \\ <<<A\n \nA ... new fn function match as static list",
  ),
);

const sources = {
  "liquid syntax": soup(
    oneOf("{{ }} {% %} {%- -%} | : , . [ ] ( ) .. = == in ' \n"),
    names(vocabulary.liquidTags),
    liquidValue,
  ),
  "liquid blocks": soup(
    fc
      .tuple(names(vocabulary.liquidTags), soup(liquidValue, oneOf("x in = , == and limit:")))
      .map(([tag, rest]) => `{% ${tag} ${rest} %}`),
  ),
  "liquid filters": fc.tuple(liquidValue, liquidFilter, liquidFilter).map((parts) => `{{ ${parts.join(" ")} }}`),
  "blade syntax": soup(
    oneOf("{{ }} {!! !!} {{-- --}} @{{ ( ) ($n) (;0;) '"),
    names(vocabulary.bladeDirectives).map((name) => `@${name}`),
  ),
  "blade expressions": fc.oneof(
    phpSoup.map((code) => `{{ ${code} }}`),
    fc.tuple(oneOf("if for foreach isset json"), phpSoup).map(([name, code]) => `@${name}(${code}) @end${name}`),
  ),
  "blade functions": bladeCall(vocabulary.bladeFunctions).map((call) => `@json(${call})`),
  "blade methods": fc
    .tuple(oneOf("$iso $name $items $tags $map"), bladeCall(methods))
    .map(([on, call]) => `@json(${on}->${call})`),
  "blade with a cut": fc
    .tuple(fc.constantFrom(...recorded.cases), fc.nat(200), fc.nat(6))
    .map(([{ template }, at, length]) => template.slice(0, at) + template.slice(at + length)),
};

test.each(Object.entries(sources))("%s renders, or fails with a position and a sentence", (name, source) => {
  const render = renderer(engines[name.split(" ")[0]]);
  let rendered = 0;
  fc.assert(
    fc.property(source, (text) => {
      const { result, error } = outcome(() => render(text, recorded.data));
      if (typeof result === "string") rendered++;
      else expect(error).toMatch(/^[1-9]\d*:[1-9]\d* .+[.?…]$/s);
    }),
    fuzzing(3, 1500),
  );
  expect(rendered).toBeGreaterThan(0);
});
