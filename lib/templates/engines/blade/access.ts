import { Fault, quote, refuseInternalName } from "../source";
import { dateProperty } from "./library/dates";
import { toKey, toText } from "./php/convert";
import { describe, type Value } from "./php/values";
import type { Run } from "./run";

/** `$holder[key]` or `$holder->key`. Gives undefined for what is not there. */
export function lookUp(holder: Value, key: Value, isProperty: boolean, run: Run): Value | undefined {
  if (typeof holder === "string" && !isProperty && typeof toKey(key) === "bigint") {
    run.budget.read(holder);
    return [...holder].at(Number(key));
  }
  const found =
    holder instanceof Map ? holder.get(toKey(key)) : isProperty ? dateProperty(holder, toText(key), run) : undefined;
  if (found === undefined) refuseInternalName(key);
  return found;
}

export function missing(holder: Value, key: Value, isProperty: boolean): Fault {
  const name = quote(toText(key));
  if (!(holder instanceof Map)) return new Fault(`Cannot read ${name} of ${describe(holder)}.`);
  return new Fault(`Undefined ${isProperty ? "property" : "array key"} ${name}. Use ?? to give it a default.`);
}
