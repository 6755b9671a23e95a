import type { Budget } from "../../budget";
import { limits } from "../../limits";
import { toText } from "./convert";
import { type Numeric, parseNumeric } from "./numbers";
import { Carbon, Html, isNumber, isTruthy, type PhpArray, type Value } from "./values";

function order<Same extends Numeric | string>(left: Same, right: Same): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return Number.isNaN(left) || Number.isNaN(right) ? Number.NaN : 0;
}

function compareArrays(left: PhpArray, right: PhpArray, budget: Budget): number {
  if (left.size !== right.size) return Math.sign(left.size - right.size);
  for (const [key, item] of left) {
    const other = right.get(key);
    const difference = other === undefined ? Number.NaN : compare(item, other, budget);
    if (difference !== 0) return difference;
  }
  return 0;
}

function pay(left: Value, right: Value, budget: Budget): void {
  const length = typeof left === "string" && typeof right === "string" ? Math.min(left.length, right.length) : 0;
  budget.spend(limits.itemSize + length);
}

/** PHP 8's loose comparison: -1, 0, 1, or NaN for values that have no order. */
export function compare(left: Value, right: Value, budget: Budget): number {
  pay(left, right, budget);
  if (isNumber(left) && isNumber(right)) return order(left, right);
  if (left === null && typeof right === "string") return right === "" ? 0 : -1;
  if (right === null && typeof left === "string") return left === "" ? 0 : 1;
  if (left === null || right === null || typeof left === "boolean" || typeof right === "boolean") {
    return Number(isTruthy(left)) - Number(isTruthy(right));
  }
  if (left instanceof Map) return right instanceof Map ? compareArrays(left, right, budget) : 1;
  if (right instanceof Map) return -1;
  if (left instanceof Carbon && right instanceof Carbon) return order(left.moment.time, right.moment.time);
  if (left instanceof Html || right instanceof Html) return compare(toText(left), toText(right), budget);
  const [first, second] = [left, right].map((side) => (isNumber(side) ? side : parseNumeric(toText(side))));
  return first !== undefined && second !== undefined ? order(first, second) : order(toText(left), toText(right));
}

export function isIdentical(left: Value, right: Value, budget: Budget): boolean {
  pay(left, right, budget);
  if (!(left instanceof Map && right instanceof Map)) return left === right;
  if (left.size !== right.size) return false;
  const others = right.entries();
  for (const [key, item] of left) {
    const [otherKey, other = null] = others.next().value ?? [];
    if (key !== otherKey || !isIdentical(item, other, budget)) return false;
  }
  return true;
}
