import { escapeHtml } from "../html";
import { toText } from "./php/convert";
import { Html, isTruthy, type Value } from "./php/values";
import type { Evaluate, Run } from "./run";
import type { Statement } from "./statement";

export function print(value: Evaluate, isRaw: boolean, at: number): Statement {
  return (run: Run) => {
    const result = value(run);
    run.step(at);
    const text = toText(result);
    run.output.write(isRaw || !run.context.escape || result instanceof Html ? text : escapeHtml(text));
    return undefined;
  };
}

export function printText(text: string, at: number): Statement {
  return print(() => text, true, at);
}

function flag(word: string): (value: Value) => string {
  return (value) => (isTruthy(value) ? word : "");
}

/** Directives that print a word for a condition. */
export const conditionWords = new Map<string, (value: Value) => string>([
  ...["checked", "selected", "disabled", "readonly", "required"].map((word) => [word, flag(word)] as const),
  ["bool", (value) => String(isTruthy(value))],
]);

/** Directives that print what a function gives, inside an attribute of their own name or else unescaped. */
export const functionDirectives = new Map([
  ["class", { name: "Arr::toCssClasses", isAttribute: true }],
  ["style", { name: "Arr::toCssStyles", isAttribute: true }],
  ["json", { name: "json_encode", isAttribute: false }],
  ["lang", { name: "__", isAttribute: false }],
  ["choice", { name: "trans_choice", isAttribute: false }],
]);
