import { toValue } from "liquidjs";
import { Fault } from "../source";
import { callBuiltIn, type Filter } from "./filter";

const MOST_DECIMALS = 100;

function toNumber(value: unknown): number {
  return Number(toValue(value)) || 0;
}

function decimalsOf(value: unknown): number {
  const [digits = "", exponent = 0] = String(toNumber(value)).split("e");
  return Math.max(0, (digits.split(".")[1]?.length ?? 0) - Number(exponent));
}

function rounded(result: unknown, decimals: number): number {
  return Number(Number(result).toFixed(Math.min(decimals, MOST_DECIMALS)));
}

function exact(name: string, decimals: (left: number, right: number) => number): Filter {
  return function (input, operand) {
    return rounded(callBuiltIn(name, this, input, operand), decimals(decimalsOf(input), decimalsOf(operand)));
  };
}

function refusingZero(filter: Filter): Filter {
  return function (input, divisor, ...rest) {
    if (toNumber(divisor) === 0) throw new Fault("A number cannot be divided by zero.");
    return filter.call(this, input, divisor, ...rest);
  };
}

/** Prices are decimal: 19.9 times 3 must print as 59.7, where binary arithmetic gives 59.699999999999996. */
export const mathFilters: Record<string, Filter> = {
  plus: exact("plus", Math.max),
  minus: exact("minus", Math.max),
  times: exact("times", (left, right) => left + right),
  modulo: refusingZero(exact("modulo", Math.max)),
  divided_by: refusingZero(function (input, ...args) {
    const quotient = Number(callBuiltIn("divided_by", this, input, ...args));
    return Number.isInteger(quotient) ? quotient : Number(quotient.toPrecision(15));
  }),
  *sum(input, property): Generator<unknown, number, unknown> {
    const terms = property ? yield callBuiltIn("map", this, input, property) : toValue(input);
    const decimals = [terms].flat().reduce((most: number, term) => Math.max(most, decimalsOf(term)), 0);
    return rounded(yield callBuiltIn("sum", this, terms), decimals);
  },
};
