import type { VariableType } from "@/lib/templates/types";

export type Parsed<Value> = { value: Value } | { error: string };

const jsonHints = { array: 'a JSON list, such as ["a", "b"]', object: 'a JSON object, such as {"id": 1}' };

export function isJsonType(type: VariableType): type is "array" | "object" {
  return type === "array" || type === "object";
}

export function valueToText(value: unknown): string {
  if (value === null || value === undefined) return "";
  return typeof value === "object" ? JSON.stringify(value, null, 2) : String(value);
}

function parseJson(text: string, type: "array" | "object"): Parsed<unknown> {
  const refusal = { error: `Write ${jsonHints[type]}.` };
  try {
    const value: unknown = JSON.parse(text);
    // PHP calls its maps arrays, so either shape will do for that type.
    return typeof value === "object" && value && (type === "array" || !Array.isArray(value)) ? { value } : refusal;
  } catch {
    return refusal;
  }
}

/** An empty text is no value. */
export function textToValue(text: string, type: VariableType): Parsed<unknown> {
  if (text === "") return { value: null };
  if (isJsonType(type)) return parseJson(text, type);
  if (type === "boolean")
    return /^(true|false)$/.test(text) ? { value: text === "true" } : { error: "Choose true or false." };
  if (type !== "number") return { value: text };
  return text.trim() && Number.isFinite(Number(text))
    ? { value: Number(text) }
    : { error: "Write a number, such as 1249.5." };
}
