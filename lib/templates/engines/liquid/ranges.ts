import { type Token, Tokenizer } from "liquidjs";
import { Fault } from "../source";
import type { Filter } from "./filter";

// liquidjs counts through a range in floating point, which never arrives once adding 1 changes nothing. Its length
// limit does not catch a short range of huge numbers, so both ends of every range go through this filter.
export const rangeEndFilter = "_range_end";

export const checkRangeEnd: Filter = (input) => {
  if (Math.abs(Number(input)) > 1e15) throw new Fault("The ends of a range can have at most 15 digits.");
  return input;
};

export interface Range {
  lhs: Token;
  rhs: Token;
}

export function guardRange(range: Range): void {
  for (const end of ["lhs", "rhs"] as const) {
    const filtered = new Tokenizer(`0 | ${rangeEndFilter}`).readFilteredValue();
    filtered.initial.postfix[0] = range[end];
    range[end] = filtered;
  }
}

/** Filters such as `where_exp` parse their expression while rendering, too late to guard a range in it. */
export function refuseRange(expression: string): void {
  if (expression.includes("(") && expression.includes("..")) {
    throw new Fault("A filter's expression cannot hold a range. Assign the range to a variable first.");
  }
}
