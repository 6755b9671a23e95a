import { limits } from "../../limits";
import type { Moment } from "../../moment";
import { Fault, tooDeep } from "../../source";
import { fit } from "./numbers";

export type Key = string | bigint;
/** Never changed once built, which gives PHP's copy semantics for free. JSON objects are these too. */
export type PhpArray = Map<Key, Value>;
export type Closure = (...args: Value[]) => Value;
export type Value = null | boolean | bigint | number | string | PhpArray | Html | Carbon | Closure;

/** Unlike an array, a collection is always true and prints as JSON. */
export class Collection extends Map<Key, Value> {}

/** Printed without escaping, like Laravel's HtmlString. */
export class Html {
  constructor(readonly html: string) {}
}

export class Carbon {
  constructor(
    readonly moment: Moment,
    readonly locale?: string,
  ) {}
}

export function list(values: Iterable<Value>): PhpArray {
  const array: PhpArray = new Map();
  for (const value of values) array.set(BigInt(array.size), value);
  return array;
}

export function isList(array: PhpArray): boolean {
  let index = 0n;
  for (const key of array.keys()) if (key !== index++) return false;
  return true;
}

/** "7" and 7 are the same key. */
export function keyFromText(text: string): Key {
  if (text.length > 20 || !/^(?:0|-?[1-9]\d*)$/.test(text)) return text;
  const integer = fit(BigInt(text));
  return typeof integer === "bigint" ? integer : text;
}

export function fromData(data: unknown, depth = 0): Value {
  if (depth > limits.depth) throw new Fault(tooDeep);
  if (typeof data === "number") return Number.isSafeInteger(data) ? BigInt(data) : data;
  if (typeof data === "string" || typeof data === "boolean") return data;
  if (typeof data !== "object" || data === null) return null;
  if (data instanceof Date) return data.toJSON();
  if (Array.isArray(data)) return list(data.map((item) => fromData(item, depth + 1)));
  return new Map(Object.entries(data).map(([key, item]) => [keyFromText(key), fromData(item, depth + 1)]));
}

export function isTruthy(value: Value): boolean {
  if (value instanceof Map) return value instanceof Collection || value.size > 0;
  return value !== null && value !== false && value !== 0n && value !== 0 && value !== "" && value !== "0";
}

export function isNumber(value: unknown): value is bigint | number {
  return typeof value === "bigint" || typeof value === "number";
}

/** For messages. */
export function describe(value: Value): string {
  if (value === null) return "null";
  if (value instanceof Map) return "an array";
  if (value instanceof Carbon) return "a date";
  if (typeof value === "function") return "a function";
  if (typeof value === "boolean") return String(value);
  return isNumber(value) ? "a number" : "a string";
}
