import { Fault, quote } from "../../source";
import { encodeJson } from "./json";
import { leadingNumber, type Numeric, parseNumeric, printFloat, truncate } from "./numbers";
import {
  Carbon,
  Collection,
  describe,
  Html,
  isNumber,
  isTruthy,
  type Key,
  keyFromText,
  type PhpArray,
  type Value,
} from "./values";

export function toText(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return printFloat(value);
  if (value === null || typeof value === "boolean") return value ? "1" : "";
  if (value instanceof Html) return value.html;
  if (value instanceof Carbon) return value.moment.wall.toISOString().slice(0, 19).replace("T", " ");
  if (value instanceof Collection) return encodeJson(value, 0);
  throw new Fault(`Expected text, but this is ${describe(value)}.`);
}

/** As arithmetic and typed parameters convert: text must be a number from end to end. */
export function toNumber(value: Value): Numeric {
  if (isNumber(value)) return value;
  if (value === null || typeof value === "boolean") return value ? 1n : 0n;
  const number = typeof value === "string" ? parseNumeric(value) : undefined;
  if (number !== undefined) return number;
  throw new Fault(`Expected a number, but this is ${typeof value === "string" ? quote(value) : describe(value)}.`);
}

/** As casts convert: anything gives a number. */
export function castToNumber(value: Value): Numeric {
  if (typeof value === "string") return leadingNumber(value).number;
  return isNumber(value) ? value : BigInt(isTruthy(value));
}

export function toArray(value: Value): PhpArray {
  if (value instanceof Map) return value;
  throw new Fault(`Expected an array, but this is ${describe(value)}.`);
}

export function castToArray(value: Value): PhpArray {
  return value instanceof Map ? value : new Map(value === null ? [] : [[0n, value]]);
}

export function toKey(value: Value): Key {
  if (typeof value === "string") return keyFromText(value);
  if (value === null) return "";
  if (typeof value === "boolean" || isNumber(value)) return truncate(toNumber(value));
  throw new Fault(`An array key cannot be ${describe(value)}.`);
}
