import { Fault, quote } from "../../source";
import { castToNumber } from "../php/convert";
import { fixed, truncate } from "../php/numbers";
import type { Value } from "../php/values";
import type { Args } from "./args";

const radixes: Record<string, number> = { u: 10, x: 16, X: 16, o: 8, b: 2 };

function convert(args: Args, type: string, value: Value, precision: number | undefined, plus: string): string {
  if (type === "s") return args.textOf(value).slice(0, precision);
  const number = castToNumber(value);
  const sign = number < 0 ? "-" : plus;
  const places = Math.min(precision ?? 6, 53);
  if (type === "f" || type === "F") return sign + fixed(Number(number), places);
  if (type === "e") return sign + Math.abs(Number(number)).toExponential(places);
  const integer = truncate(number);
  if (type === "d") return (integer < 0n ? "" : plus) + integer;
  const radix = radixes[type];
  if (!radix) throw new Fault(`${quote(`%${type}`)} is not a format that sprintf knows. For a percent sign, write %%.`);
  const digits = BigInt.asUintN(64, integer).toString(radix);
  return type === "X" ? digits.toUpperCase() : digits;
}

export function sprintf(args: Args, values: Value[]): string {
  let next = 0;
  let size = 0;
  const specifier = /%(?:(\d{1,4})\$)?((?:[-+ 0]|'.){0,8})(\d*)(?:\.(\d*))?(.?)/gs;
  return args
    .text(0)
    .replace(
      specifier,
      (_, place: string | undefined, flags: string, width: string, precision: string | undefined, type: string) => {
        args.budget.step();
        if (type === "%") return "%";
        const value = values[place ? Number(place) - 1 : next++];
        if (value === undefined) throw new Fault("The format of sprintf needs more values than it was given.");
        const switches = flags.replace(/'./gs, "");
        const filler = /'(.)/s.exec(flags)?.[1] ?? (switches.includes("0") ? "0" : " ");
        const text = convert(
          args,
          type,
          value,
          precision === undefined ? undefined : Number(precision),
          switches.includes("+") ? "+" : "",
        );
        const needed = Math.max(0, Number(width) - Buffer.byteLength(text));
        size += text.length + needed;
        args.budget.check(size);
        if (switches.includes("-")) return text + (filler === "0" && type === "d" ? " " : filler).repeat(needed);
        const signLength = filler === "0" && type !== "s" && /^[+-]/.test(text) ? 1 : 0;
        return text.slice(0, signLength) + filler.repeat(needed) + text.slice(signLength);
      },
    );
}
