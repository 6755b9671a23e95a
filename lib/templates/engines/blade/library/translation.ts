import { formatter } from "../../intl";
import { toNumber } from "../php/convert";
import type { PhpArray } from "../php/values";
import type { Args, Implementations } from "./args";
import { languageOf } from "./number";
import { translate, upperFirst } from "./text";

/** Fills in `:name`, `:Name` and `:NAME`. */
function fillIn(args: Args, line: string, replacements: PhpArray): string {
  const pairs = new Map<string, string>();
  for (const [key, value] of replacements) {
    const [name, text] = [args.textOf(key), args.textOf(value)];
    pairs
      .set(`:${upperFirst(name)}`, upperFirst(text))
      .set(`:${name.toUpperCase()}`, text.toUpperCase())
      .set(`:${name}`, text);
  }
  return translate(args, line, pairs);
}

/** Languages for which Laravel's rule is simpler than Unicode's. */
const oneForm = new Set(["az", "ka", "kn", "tr"]);
const singularAtOneOnly = new Set(["bn", "fa", "gu", "he", "is", "pa", "pt", "zu"]);
const categoryOrder = ["zero", "one", "two", "few", "many", "other"];
const categoriesByRules = new WeakMap<Intl.PluralRules, string[]>();

function pluralIndex(args: Args, count: number, locale: string): number {
  if (oneForm.has(languageOf(locale))) return 0;
  if (singularAtOneOnly.has(languageOf(locale))) return count === 1 ? 0 : 1;
  const rules = formatter(Intl.PluralRules, locale, {}, args.budget);
  let categories = categoriesByRules.get(rules);
  if (!categories) {
    // Laravel has no forms for the categories that only fractions or millions fall in.
    const used = new Set<string>(Array.from({ length: 120 }, (_, number) => rules.select(number)));
    categories = categoryOrder.filter((category) => used.has(category));
    categoriesByRules.set(rules, categories);
  }
  const index = categories.indexOf(rules.select(count));
  return index < 0 ? categories.length - 1 : index;
}

const conditionPattern = /^[{[]([^[\]{}]*)[}\]]/;

function fits(form: string, count: number): boolean {
  const condition = conditionPattern.exec(form)?.[1];
  if (!condition) return false;
  const [from = "", to = from] = condition.split(",").map((end) => end.trim());
  return (from === "*" || count >= Number(from)) && (to === "*" || count <= Number(to));
}

function choose(args: Args): string {
  const counted = args.value(1);
  const countValue = counted instanceof Map ? BigInt(counted.size) : counted;
  const count = Number(toNumber(countValue));
  const forms = args.text(0).split("|");
  args.budget.step(forms.length);
  const exact = forms.find((form) => fits(form, count));
  const form = exact ?? forms[pluralIndex(args, count, args.text(3) || args.run.context.locale)] ?? forms[0] ?? "";
  const line = form.replace(conditionPattern, "");
  return fillIn(
    args,
    exact ? line.trim() : line,
    new Map([["count", countValue], ...(args.has(2) ? args.array(2) : [])]),
  );
}

const line = (args: Args): string => fillIn(args, args.text(0), args.has(1) ? args.array(1) : new Map());

/** There are no language files: a text is its own translation, as in Laravel when it finds none. */
export const translationFunctions: Implementations = {
  __: line,
  trans: line,
  trans_choice: choose,
  "App::getLocale": (args) => args.run.context.locale.replaceAll("-", "_"),
};
