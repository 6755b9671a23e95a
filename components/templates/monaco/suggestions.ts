import {
  bladeCollectionMethods,
  bladeDateMethods,
  bladeDirectives,
  bladeFunctions,
  bladeStringMethods,
  type Callable,
  liquidFilters,
  liquidTags,
  type Word,
} from "@/lib/templates/engines/vocabulary";
import type { TemplateData, TemplateEngine } from "@/lib/templates/types";

/** What a source can name. */
export interface Scope {
  engine: TemplateEngine;
  /** Each variable, with an example. */
  values: TemplateData;
  images: string[];
}

export interface Suggestion {
  label: string;
  kind: "Variable" | "Property" | "Function" | "Keyword" | "File";
  /** In Monaco's snippet syntax. */
  snippet: string;
  detail: string;
}

export interface Suggestions {
  /** The text before the cursor that a suggestion replaces. */
  typed: string;
  items: Suggestion[];
}

const NONE: Suggestions = { typed: "", items: [] };
/** How far back the opening of the tag round the cursor is looked for. */
const TAG_CHARACTERS = 1000;
const NAME = /[\p{L}\p{N}_]*$/u;

const liquidLoop = { index: 1, index0: 0, rindex: 1, first: true, last: false, length: 1 };
const bladeLoop = { index: 0, iteration: 1, remaining: 0, count: 1, first: true, last: false, even: false, odd: true };

export function escapeSnippet(text: string): string {
  return text.replace(/[$}\\]/g, "\\$&");
}

const stop = (number: number, text: string): string => `\${${number}:${text}}`;

/** Shortened, for a list. */
export function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `list of ${value.length}`;
  const text = typeof value === "string" ? value : (JSON.stringify(value) ?? "");
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

function isRecord(value: unknown): value is TemplateData {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Follows `order.items[0]` or `$order->items[0]` through the examples. */
function valueAt(values: TemplateData, path: string): unknown {
  return (path.match(/[\p{L}\p{N}_]+/gu) ?? []).reduce<unknown>((value, step) => {
    if (Array.isArray(value)) return value[Number(step) || 0];
    return isRecord(value) && Object.hasOwn(value, step) ? value[step] : undefined;
  }, values);
}

/** Adds the names that the loops and assignments before the cursor bring. */
function withLocals(before: string, { engine, values }: Scope): TemplateData {
  const known = { ...values };
  const openings =
    engine === "liquid"
      ? /\{%-?\s*(?:(?:for|tablerow)\s+(?<item>\w+)\s+in\s+(?<list>\S+)|(?:assign|capture)\s+(?<name>\w+)(?:\s*=\s*(?<source>[\w.]+))?)/g
      : /@for(?:each|else)\s*\(\s*(?<list>\S+)\s+as\s+(?:\$(?<name>\w+)\s*=>\s*)?\$(?<item>\w+)/g;
  for (const { groups: { item, list = "", name, source } = {} } of before.matchAll(openings)) {
    if (name) known[name] = source ? valueAt(known, source) : "";
    if (!item) continue;
    const items = valueAt(known, list);
    known[item] = typeof items === "object" && items ? Object.values(items)[0] : undefined;
    Object.assign(known, engine === "liquid" ? { forloop: liquidLoop } : { loop: bladeLoop });
  }
  return known;
}

function names(record: unknown, kind: Suggestion["kind"], prefix = ""): Suggestion[] {
  return Object.entries(isRecord(record) ? record : {}).map(([name, value]) => ({
    label: prefix + name,
    kind,
    snippet: escapeSnippet(prefix + name),
    detail: describeValue(value),
  }));
}

function calls(callables: Callable[], spell: (name: string, parameters: string) => string): Suggestion[] {
  return callables.map(({ name, parameters, description }) => {
    const required = parameters.filter((parameter) => /^\w+$/.test(parameter));
    const snippet = spell(escapeSnippet(name), required.map((text, index) => stop(index + 1, text)).join(", "));
    return { label: name, kind: "Function", snippet, detail: description };
  });
}

const phpCalls = (callables: Callable[]): Suggestion[] => calls(callables, (name, list) => `${name}(${list})`);

function keywords(words: Word[], prefix = ""): Suggestion[] {
  return words.map(({ name, description }) => ({
    label: prefix + name,
    kind: "Keyword",
    snippet: prefix + name,
    detail: description,
  }));
}

const withoutStrings = (code: string): string => code.replace(/"[^"]*"|'[^']*'/g, "");
const endsInString = (code: string): boolean => /["']/.test(withoutStrings(code));

function suggestLiquid(near: string, values: TemplateData): Suggestions {
  const code = near.match(/\{[{%](?!.*(?:\}\}|%\}|\{[{%])).*$/s)?.[0];
  if (!code || endsInString(code)) return NONE;
  const typed = code.match(NAME)?.[0] ?? "";
  const lead = code.slice(0, code.length - typed.length);
  if (/^\{%-?\s*$/.test(lead)) return { typed, items: keywords(liquidTags) };
  if (/\|\s*$/.test(lead))
    return { typed, items: calls(liquidFilters, (name, list) => (list ? `${name}: ${list}` : name)) };
  const path = lead.match(/([\p{L}\p{N}_.[\]]+)\.$/u)?.[1];
  if (path) {
    const value = valueAt(values, path);
    const members = Array.isArray(value) ? { size: value.length, first: value[0], last: value.at(-1) } : value;
    return { typed, items: names(members, "Property") };
  }
  // Only where a value can begin, so that Enter after a finished one does not add another.
  const wantsValue = /(?:^\{\{-?|[:,=<>([]|\b(?:if|elsif|unless|case|when|in|and|or|contains|echo|cycle)\s)\s*$/.test(
    lead,
  );
  return wantsValue ? { typed, items: names(values, "Variable") } : NONE;
}

/** The PHP that the cursor is in: an open echo, or a directive's open parentheses. */
function openPhp(near: string): string | undefined {
  const echo = near.match(/(?:\{\{(?!--)|\{!!)(?!.*(?:\}\}|!!\}|\{\{)).*$/s)?.[0];
  if (echo) return echo;
  const parameters = near.match(/\B@\w+ *(\([^\n]*)$/)?.[1] ?? "";
  const bare = withoutStrings(parameters);
  return bare.split("(").length > bare.split(")").length ? parameters : undefined;
}

function methodsOf(value: unknown, path: string): Callable[] {
  if (Array.isArray(value) || /collect\(/.test(path)) return bladeCollectionMethods;
  if (/Str::of\(|\bstr\(/.test(path)) return bladeStringMethods;
  const isDate =
    (typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value)) || /Carbon::|\b(?:now|today)\(/.test(path);
  return isDate ? bladeDateMethods : [];
}

function suggestBlade(near: string, values: TemplateData): Suggestions {
  const code = openPhp(near);
  if (!code) {
    const typed = near.match(/\B@\w*$/)?.[0];
    return typed ? { typed, items: keywords(bladeDirectives, "@") } : NONE;
  }
  const [, path = "", step, member = ""] = code.match(/([^\s{,]+)(->|\[['"])([\p{L}\p{N}_]*)$/u) ?? [];
  if (step) {
    const value = path.endsWith(")") ? undefined : valueAt(values, path.slice(path.lastIndexOf("$")));
    return {
      typed: member,
      items: [...names(value, "Property"), ...phpCalls(step === "->" ? methodsOf(value, path) : [])],
    };
  }
  if (endsInString(code) || /\bas\s+\$?\w*$/.test(code)) return NONE;
  const typed = code.match(/\$?[\p{L}\p{N}_]*(?:::\w*)?$/u)?.[0] ?? "";
  if (/^\d/.test(typed) || (!typed && !/(?:\{\{|\{!!|[(,.?:=<&|])\s*$/.test(code))) return NONE;
  return {
    typed,
    items: [...names(values, "Variable", "$"), ...phpCalls(typed.startsWith("$") ? [] : bladeFunctions)],
  };
}

/** What could be written after `before`, the source up to the cursor. */
export function suggest(before: string, scope: Scope): Suggestions {
  const near = before.slice(-TAG_CHARACTERS);
  const image = near.match(/(?:\bcid:|embed\(['"])([\w.-]*)$/)?.[1];
  if (image !== undefined)
    return {
      typed: image,
      items: scope.images.map((label) => ({ label, kind: "File", snippet: label, detail: "Embedded image" })),
    };
  return (scope.engine === "liquid" ? suggestLiquid : suggestBlade)(near, withLocals(before, scope));
}
