import { toValue } from "liquidjs";
import { currencyStyle, decimals, formatter } from "../intl";
import { limits } from "../limits";
import { forIntl, Moment, parseMoment } from "../moment";
import { Fault, quote } from "../source";
import { callBuiltIn, type Filter, type FilterCall } from "./filter";
import { toText } from "./markup";
import { scopeOf } from "./scope";

function toMoment(call: FilterCall, input: unknown, zoneArgument?: unknown): Moment | undefined {
  const { render, budget } = scopeOf(call.context);
  budget.step(limits.formatSteps);
  const zone = toText(zoneArgument) || render.timeZone;
  const text = toText(input);
  if (text === "now" || text === "today") return new Moment(Date.now(), zone);
  if (/^-?\d{1,11}(\.\d+)?$/.test(text)) return new Moment(Number(text) * 1000, zone);
  // A day without a time is the same day everywhere.
  return parseMoment(text, text.includes(":") ? render.timeZone : zone)?.in(zone);
}

const styles = ["short", "medium", "long", "full"] as const;

function styleOf(name: unknown, fallback: (typeof styles)[number]): (typeof styles)[number] {
  const style = styles.find((known) => known === (toText(name) || fallback));
  if (!style) throw new Fault(`${quote(toText(name))} is not a date style. Use "short", "medium", "long" or "full".`);
  return style;
}

/** Like Liquid's own `date`, these print what is not a date unchanged. */
function dateFilter(options: (style: unknown) => Intl.DateTimeFormatOptions): Filter {
  return function (input, style, zone) {
    const { render, budget } = scopeOf(this.context);
    const moment = toMoment(this, input, zone);
    if (!moment) return input;
    const { date, timeZone } = forIntl(moment);
    return formatter(Intl.DateTimeFormat, render.locale, { ...options(style), timeZone }, budget).format(date);
  };
}

function onParsedDate(name: string): Filter {
  return function (input, ...args) {
    const moment = toMoment(this, input);
    return moment ? callBuiltIn(name, this, new Date(moment.time), ...args) : input;
  };
}

function toNumber(input: unknown): number | undefined {
  const text = toText(input).trim();
  return text !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function formatNumber(
  call: FilterCall,
  input: unknown,
  digits: unknown,
  options: Intl.NumberFormatOptions = {},
): unknown {
  const { render, budget } = scopeOf(call.context);
  const number = toNumber(input);
  if (number === undefined) return input;
  return formatter(Intl.NumberFormat, render.locale, { ...options, ...decimals(toNumber(digits)) }, budget).format(
    number,
  );
}

/** `one: "…"` arrives as a pair, and a plain argument as itself. */
function pluralForms(args: unknown[]): Map<unknown, unknown> {
  return new Map(args.map((arg, index) => (Array.isArray(arg) ? [arg[0], arg[1]] : [index ? "other" : "one", arg])));
}

export const localeFilters: Record<string, Filter> = {
  date(input, format, zone) {
    const minutesWest = typeof zone === "number" ? zone : undefined;
    const moment = toMoment(this, input, minutesWest === undefined ? zone : undefined);
    if (!moment) return input;
    const isOffset = /^[+-]/.test(moment.zone);
    return callBuiltIn(
      "date",
      this,
      new Date(moment.time),
      format,
      minutesWest ?? (isOffset ? -moment.offset : moment.zone),
    );
  },
  date_to_xmlschema: onParsedDate("date_to_xmlschema"),
  date_to_rfc822: onParsedDate("date_to_rfc822"),
  date_to_string: onParsedDate("date_to_string"),
  date_to_long_string: onParsedDate("date_to_long_string"),
  format_date: dateFilter((style) => ({ dateStyle: styleOf(style, "long") })),
  format_time: dateFilter((style) => ({ timeStyle: styleOf(style, "short") })),
  format_datetime: dateFilter((style) => ({ dateStyle: styleOf(style, "long"), timeStyle: "short" })),
  format_number(input, digits) {
    return formatNumber(this, input, digits);
  },
  format_percent(input, digits) {
    return formatNumber(this, input, digits, { style: "percent" });
  },
  format_currency(input, code, digits) {
    return formatNumber(this, input, digits, currencyStyle(toText(code)));
  },
  format_list(input, word) {
    const { render, budget } = scopeOf(this.context);
    const type = word === "or" ? "disjunction" : "conjunction";
    const items = [toValue(input) ?? []].flat().map(toText);
    budget.step(items.length);
    return formatter(Intl.ListFormat, render.locale, { type } as const, budget).format(items);
  },
  pluralize(input, ...args) {
    const { render, budget } = scopeOf(this.context);
    const count = Array.isArray(input) ? input.length : (toNumber(input) ?? 0);
    const forms = pluralForms(args);
    if (!forms.has("other"))
      throw new Fault('The filter "pluralize" needs two forms, or named forms that include "other".');
    const category =
      count === 0 && forms.has("zero") ? "zero" : formatter(Intl.PluralRules, render.locale, {}, budget).select(count);
    const form = toText(forms.get(category) ?? forms.get("other"));
    return callBuiltIn("replace", this, form, "%{count}", formatNumber(this, count, undefined));
  },
};
