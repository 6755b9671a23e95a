import { Fault } from "../../source";
import { compare } from "../php/compare";
import { fit, fixed, round, truncate } from "../php/numbers";
import { divisor, multiply, power } from "../php/operators";
import type { Value } from "../php/values";
import type { Args, Implementation, Implementations } from "./args";

function numberFormat(args: Args): string {
  const places = Math.max(0, args.int(1));
  if (places > 50) throw new Fault("number_format can show at most 50 decimals.");
  const number = round(args.float(0), places);
  const [whole = "", fraction] = fixed(number, places).split(".");
  const grouped = args.join(whole.split(/\B(?=(?:\d{3})+$)/), args.has(3) ? args.text(3) : ",");
  return (number < 0 ? "-" : "") + grouped + (fraction ? (args.has(2) ? args.text(2) : ".") + fraction : "");
}

/** The largest value when `direction` is 1, and the smallest when it is -1. */
export function extreme(args: Args, values: Value[], direction: number): Value {
  return values.reduce(
    (best, value) => (compare(value, best, args.budget) === direction ? value : best),
    values[0] ?? null,
  );
}

function extremeOfArguments(direction: number): Implementation {
  return (args) => {
    const values = args.values.length > 1 ? args.from(0) : args.items(0);
    if (!values.length) throw new Fault("An empty array has no smallest or largest value.");
    return extreme(args, values, direction);
  };
}

export const mathFunctions: Implementations = {
  number_format: numberFormat,
  round: (args) => round(args.float(0), args.int(1)),
  floor: (args) => Math.floor(args.float(0)),
  ceil: (args) => Math.ceil(args.float(0)),
  abs: (args) => (args.number(0) < 0 ? multiply(args.value(0), -1n) : args.number(0)),
  sqrt: (args) => Math.sqrt(args.float(0)),
  pow: (args) => power(args.value(0), args.value(1)),
  fmod: (args) => args.float(0) % args.float(1),
  intdiv: (args) => fit(truncate(args.number(0)) / divisor(truncate(args.number(1)))),
  min: extremeOfArguments(-1),
  max: extremeOfArguments(1),
};
