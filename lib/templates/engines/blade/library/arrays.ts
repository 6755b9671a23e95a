import { limits } from "../../limits";
import { Fault } from "../../source";
import { compare, isIdentical } from "../php/compare";
import { castToArray, castToNumber, toArray, toKey } from "../php/convert";
import { add } from "../php/operators";
import {
  type Closure,
  Collection,
  describe,
  isTruthy,
  type Key,
  keyFromText,
  list,
  type PhpArray,
  type Value,
} from "../php/values";
import type { Args, Implementation, Implementations } from "./args";
import { span } from "./text";

type Entries = [Key, Value][];

/** Numbers the integer keys afresh and keeps the others, as PHP's array functions do. */
export function renumber(entries: Entries, keepsKeys = false): PhpArray {
  let next = 0n;
  return new Map(keepsKeys ? entries : entries.map(([key, value]) => [typeof key === "string" ? key : next++, value]));
}

function follow(args: Args, value: Value, segments: string[]): Value | undefined {
  args.budget.step();
  const [segment, ...rest] = segments;
  if (segment === undefined) return value;
  if (!(value instanceof Map)) return undefined;
  if (segment === "*") {
    const found = [...value.values()].map((item) => follow(args, item, rest) ?? null);
    return list(rest.includes("*") ? found.flatMap((item) => [...castToArray(item).values()]) : found);
  }
  const inner = value.get(keyFromText(segment));
  return inner === undefined ? undefined : follow(args, inner, rest);
}

/** Follows a path such as `customer.address.city`. */
export function dig(args: Args, value: Value, path: Value): Value | undefined {
  return path === null ? value : follow(args, value, args.textOf(path).split(".", limits.depth));
}

export function callback(value: Value): Closure {
  if (typeof value === "function") return value;
  throw new Fault(`Expected a function such as fn ($item) => …, but this is ${describe(value)}.`);
}

export function sum(values: Value[]): Value {
  return values.reduce<Value>((total, value) => add(total, value instanceof Map ? 0n : castToNumber(value)), 0n);
}

export function slice(args: Args, keepsKeys: boolean): PhpArray {
  const entries = [...args.array(0)];
  return renumber(entries.slice(...span(entries.length, args.int(1), args.optionalInt(2))), keepsKeys);
}

export function chunk(args: Args, keepsKeys: boolean): PhpArray[] {
  const size = args.int(1);
  if (size < 1) throw new Fault("The size of a chunk must be at least 1.");
  const entries = [...args.array(0)];
  return Array.from({ length: Math.ceil(entries.length / size) }, (_, index) => {
    const part = entries.slice(index * size, (index + 1) * size);
    return keepsKeys ? new Map(part) : list(part.map(([, value]) => value));
  });
}

export function unique(args: Args, identify: Closure): PhpArray {
  const seen = new Set<string>();
  return new Map(
    [...args.array(0)].filter(([key, value]) => seen.size < seen.add(args.textOf(identify(value, key))).size),
  );
}

function range(args: Args): PhpArray {
  const [from, to] = [args.value(0), args.value(1)];
  const isLetters = [from, to].every((end) => typeof end === "string" && /^[a-z]$/i.test(end));
  const [start = 0, end = 0] = [0, 1].map((index) => (isLetters ? args.text(index).charCodeAt(0) : args.float(index)));
  const step = Math.abs(args.has(2) ? args.float(2) : 1);
  const length = Math.floor(Math.abs(end - start) / step + 1e-9) + 1;
  if (!step || Number.isNaN(length)) throw new Fault("A range needs two ends and a step other than 0.");
  args.budget.reserve(length * limits.itemSize);
  const isWhole =
    isLetters || (typeof args.number(0) === "bigint" && typeof args.number(1) === "bigint" && Number.isInteger(step));
  return args.paid(
    list(
      Array.from({ length }, (_, index) => {
        const number = start + Math.sign(end - start) * step * index;
        return isLetters ? String.fromCharCode(number) : isWhole ? BigInt(number) : number;
      }),
    ),
  );
}

function search(args: Args): Key | false {
  const needle = args.value(0);
  for (const [key, value] of toArray(args.value(1))) {
    if (args.flag(2) ? isIdentical(value, needle, args.budget) : compare(value, needle, args.budget) === 0) return key;
  }
  return false;
}

/** The values under a path, keyed by another if that is given. */
export function pluck(args: Args, items = args.items(0)): PhpArray {
  const at = (item: Value, index: number): Value => dig(args, item, args.value(index)) ?? null;
  return new Map(items.map((item, index) => [args.has(2) ? toKey(at(item, 2)) : BigInt(index), at(item, 1)]));
}

export function join(args: Args): string {
  const texts = args.items(0).map((item) => args.textOf(item));
  const last = args.text(2) && texts.length > 1 ? args.text(2) + texts.pop() : "";
  return args.join(texts, args.text(1)) + last;
}

/** The first item that passes the callback, if there is one. */
function firstOf(args: Args, entries: Entries): Value {
  const test = args.has(1) ? callback(args.value(1)) : () => true;
  const found = entries.find(([key, value]) => isTruthy(test(value, key)));
  return found ? found[1] : args.value(2);
}

function picking(isWanted: boolean): Implementation {
  return (args) => {
    const keys = new Set(args.texts(1));
    return new Map([...args.array(0)].filter(([key]) => keys.has(String(key)) === isWanted));
  };
}

/** Entries are `'name'` or `'name' => condition`. */
function enabled(args: Args): string[] {
  return [...args.paid(castToArray(args.value(0)))].flatMap(([key, value]) =>
    typeof key === "bigint" ? args.textOf(value) : isTruthy(value) ? args.textOf(key) : [],
  );
}

function inOther(isWanted: boolean): Implementation {
  return (args) => {
    const others = new Set(args.items(1).map((value) => args.textOf(value)));
    return new Map([...args.array(0)].filter(([, value]) => others.has(args.textOf(value)) === isWanted));
  };
}

const count: Implementation = (args) => BigInt(toArray(args.value(0)).size);

const get: Implementation = (args) => {
  const found = dig(args, args.value(0), args.value(1));
  return found === undefined ? args.value(2) : found;
};

const firstValue = (args: Args): Value => firstOf(args.with(null, null, false), [...args.array(0)]);
const lastValue = (args: Args): Value => firstOf(args.with(null, null, false), [...args.array(0)].reverse());

export const arrayFunctions = {
  count,
  sizeof: count,
  range,
  in_array: (args) => search(args) !== false,
  array_search: search,
  array_key_exists: (args) => toArray(args.value(1)).has(toKey(args.value(0))),
  array_keys: (args) => list(args.array(0).keys()),
  array_values: (args) => list(args.items(0)),
  array_key_first: (args) => toArray(args.value(0)).keys().next().value ?? null,
  array_key_last: (args) => [...args.array(0).keys()].at(-1) ?? null,
  array_sum: (args) => sum(args.items(0)),
  array_column: (args) =>
    pluck(
      args,
      args.items(0).filter((item) => dig(args, item, args.value(1)) !== undefined),
    ),
  array_slice: (args) => slice(args, args.flag(3)),
  array_chunk: (args) => list(chunk(args, args.flag(2))),
  array_reverse: (args) => renumber([...args.array(0)].reverse(), args.flag(1)),
  array_merge: (args) => renumber(args.values.flatMap((_, index) => [...args.array(index)])),
  array_flip: (args) => new Map([...args.array(0)].map(([key, value]) => [toKey(value), key])),
  array_diff: inOther(false),
  array_intersect: inOther(true),
  array_unique: (args) => unique(args, (value) => value),
  array_filter: (args) => {
    const test: Closure = args.has(1) ? callback(args.value(1)) : (value) => value;
    return new Map([...args.array(0)].filter(([, value]) => isTruthy(test(value))));
  },
  array_map: (args) => new Map([...args.array(1)].map(([key, value]) => [key, callback(args.value(0))(value)])),
  reset: firstValue,
  current: firstValue,
  head: firstValue,
  end: lastValue,
  last: lastValue,
  collect: (args) => new Collection(args.paid(castToArray(args.value(0)))),
  data_get: get,
  "Arr::get": get,
  "Arr::has": (args) => dig(args, args.value(0), args.value(1)) !== undefined,
  "Arr::first": (args) => firstOf(args, [...args.array(0)]),
  "Arr::last": (args) => firstOf(args, [...args.array(0)].reverse()),
  "Arr::pluck": (args) => pluck(args),
  "Arr::join": join,
  "Arr::only": picking(true),
  "Arr::except": picking(false),
  "Arr::wrap": (args) => castToArray(args.value(0)),
  "Arr::toCssClasses": (args) => args.join(enabled(args), " "),
  "Arr::toCssStyles": (args) =>
    args.join(
      enabled(args).map((style) => (style.endsWith(";") ? style : `${style};`)),
      " ",
    ),
} satisfies Implementations;
