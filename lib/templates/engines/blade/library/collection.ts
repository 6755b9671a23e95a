import { Fault, quote } from "../../source";
import { compare } from "../php/compare";
import { toArray, toKey } from "../php/convert";
import { comparisons, divide } from "../php/operators";
import { type Closure, Collection, isTruthy, type Key, list, type Value } from "../php/values";
import type { Args, Implementation, Implementations } from "./args";
import { arrayFunctions, callback, chunk, dig, join, pluck, renumber, slice, sum, unique } from "./arrays";
import { extreme } from "./math";

/** The first argument as a callback: it may be one, name a path, or be left out for the item itself. */
function selector(args: Args): Closure {
  const choice = args.value(1);
  return typeof choice === "function" ? choice : (item) => dig(args, item, choice) ?? null;
}

function selected(args: Args): Value[] {
  const select = selector(args);
  return [...args.array(0)].map(([key, item]) => select(item, key));
}

function present(args: Args): Value[] {
  return selected(args).filter((value) => value !== null);
}

/** `(path)`, `(path, value)` or `(path, operator, value)`. */
function condition(args: Args): Closure {
  const select = selector(args);
  if (args.values.length < 3) return select;
  const written = args.values.length > 3 ? args.text(2) : "=";
  const name = written === "=" ? "==" : written;
  const operator = Object.hasOwn(comparisons, name) ? comparisons[name] : undefined;
  if (!operator) throw new Fault(`${quote(written)} is not a comparison.`);
  return (item, key) => operator(select(item, key), args.value(args.values.length - 1), args.budget);
}

function where(args: Args, test = condition(args), isWanted = true): Collection {
  return new Collection([...args.array(0)].filter(([key, item]) => isTruthy(test(item, key)) === isWanted));
}

function sorting(direction: number): Implementation {
  return (args) => {
    const ranks = selected(args);
    const ranked = [...args.array(0)].map((entry, index) => ({ entry, rank: ranks[index] ?? null }));
    return new Collection(
      ranked.sort((a, b) => direction * compare(a.rank, b.rank, args.budget)).map(({ entry }) => entry),
    );
  };
}

function groupBy(args: Args): Collection {
  const groups = new Map<Key, Collection>();
  const names = selected(args);
  for (const [index, item] of args.items(0).entries()) {
    const name = toKey(names[index] ?? null);
    const group = groups.get(name) ?? new Collection();
    groups.set(name, group.set(BigInt(group.size), item));
  }
  return new Collection(groups);
}

function countBy(args: Args): Collection {
  const counts = new Map<Key, bigint>();
  for (const name of selected(args).map(toKey)) counts.set(name, (counts.get(name) ?? 0n) + 1n);
  return new Collection(counts);
}

function keyBy(args: Args): Collection {
  const names = selected(args);
  return new Collection(args.items(0).map((item, index) => [toKey(names[index] ?? null), item]));
}

function flatten(args: Args, items: Value[], depth: number): Value[] {
  return items.flatMap((item) =>
    item instanceof Map && depth !== 0 ? flatten(args, [...args.paid(item).values()], depth - 1) : [item],
  );
}

function collapse(args: Args, items: Value[]): Value {
  return renumber(items.flatMap((item) => (item instanceof Map ? [...args.paid(item)] : [])));
}

function isAmong(args: Args): Closure {
  return (item) => arrayFunctions.in_array(args.with(selector(args)(item), args.value(2)));
}

function collecting(implementation: Implementation): Implementation {
  return (args) => new Collection(toArray(implementation(args)));
}

function plain(args: Args, value: Value): Value {
  return value instanceof Map ? new Map([...args.paid(value)].map(([key, item]) => [key, plain(args, item)])) : value;
}

/** The methods of Laravel's collections. Every array has them, since a collection sent as JSON arrives as one. */
export const collectionMethods: Implementations = {
  count: arrayFunctions.count,
  isEmpty: (args) => toArray(args.value(0)).size === 0,
  isNotEmpty: (args) => toArray(args.value(0)).size > 0,
  first: arrayFunctions["Arr::first"],
  last: arrayFunctions["Arr::last"],
  get: (args) => toArray(args.value(0)).get(toKey(args.value(1))) ?? args.value(2),
  has: (args) => toArray(args.value(0)).has(toKey(args.value(1))),
  contains: (args) =>
    args.values.length > 2 || typeof args.value(1) === "function"
      ? where(args).size > 0
      : arrayFunctions.in_array(args.with(args.value(1), args.value(0))),
  sum: (args) => sum(selected(args)),
  avg: (args) => {
    const values = present(args);
    return values.length ? divide(sum(values), BigInt(values.length)) : null;
  },
  min: (args) => extreme(args, present(args), -1),
  max: (args) => extreme(args, present(args), 1),
  join,
  implode: (args) => {
    const isByPath = typeof args.value(1) === "function" || args.items(0)[0] instanceof Map;
    return join(isByPath ? args.with(list(selected(args)), args.value(2)) : args.with(args.value(0), args.value(1)));
  },
  pluck: collecting((args) => pluck(args)),
  map: (args) => new Collection([...args.array(0)].map(([key, item]) => [key, callback(args.value(1))(item, key)])),
  filter: (args) => where(args),
  reject: (args) => where(args, selector(args), false),
  where: (args) => where(args),
  whereIn: (args) => where(args, isAmong(args)),
  whereNotIn: (args) => where(args, isAmong(args), false),
  whereNull: (args) => where(args, (item) => selector(args)(item) === null),
  whereNotNull: (args) => where(args, (item) => selector(args)(item) !== null),
  every: (args) => where(args, condition(args), false).size === 0,
  keyBy,
  countBy,
  flatten: collecting((args) => list(flatten(args, args.items(0), args.int(1) || -1))),
  collapse: collecting((args) => collapse(args, args.items(0))),
  flatMap: collecting((args) => collapse(args, selected(args))),
  merge: collecting(arrayFunctions.array_merge),
  sortDesc: sorting(-1),
  sortKeys: (args) => sorting(1)(args.with(args.value(0), (_, key) => key ?? null)),
  firstWhere: (args) => where(args).values().next().value ?? null,
  sort: (args) => sorting(1)(args.with(args.value(0))),
  sortBy: sorting(1),
  sortByDesc: sorting(-1),
  groupBy,
  unique: (args) => new Collection(unique(args, selector(args))),
  reverse: (args) => new Collection([...args.array(0)].reverse()),
  take: (args) => new Collection(slice(args.int(1) < 0 ? args : args.with(args.value(0), 0n, args.value(1)), true)),
  skip: (args) => new Collection(slice(args, true)),
  slice: (args) => new Collection(slice(args, true)),
  chunk: (args) => new Collection(list(chunk(args, true).map((part) => new Collection(part)))),
  keys: collecting(arrayFunctions.array_keys),
  values: collecting(arrayFunctions.array_values),
  only: collecting(arrayFunctions["Arr::only"]),
  except: collecting(arrayFunctions["Arr::except"]),
  all: (args) => new Map(args.array(0)),
  toArray: (args) => plain(args, args.value(0)),
};
