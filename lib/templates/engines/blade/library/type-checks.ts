import { castToNumber } from "../php/convert";
import { parseNumeric, truncate } from "../php/numbers";
import { Collection, isNumber } from "../php/values";
import type { Args, Implementations } from "./args";

function isBlank(args: Args): boolean {
  const value = args.value(0);
  if (typeof value === "string") return args.text(0).trim() === "";
  return value === null || (value instanceof Map && value.size === 0);
}

export const typeFunctions: Implementations = {
  intval: (args) => truncate(castToNumber(args.value(0))),
  floatval: (args) => Number(castToNumber(args.value(0))),
  boolval: (args) => args.flag(0),
  is_null: (args) => !args.has(0),
  is_bool: (args) => typeof args.value(0) === "boolean",
  is_int: (args) => typeof args.value(0) === "bigint",
  is_float: (args) => typeof args.value(0) === "number",
  is_string: (args) => typeof args.value(0) === "string",
  is_numeric: (args) =>
    isNumber(args.value(0)) || (typeof args.value(0) === "string" && parseNumeric(args.text(0)) !== undefined),
  is_array: (args) => args.value(0) instanceof Map && !(args.value(0) instanceof Collection),
  is_iterable: (args) => args.value(0) instanceof Map,
  is_countable: (args) => args.value(0) instanceof Map,
  blank: isBlank,
  filled: (args) => !isBlank(args),
  optional: (args) => args.value(0),
};
