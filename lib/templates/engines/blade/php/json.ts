import { Output } from "../../budget";
import { Fault } from "../../source";
import { scientific } from "./numbers";
import { Carbon, isList, type Value } from "./values";

export const jsonFlags = {
  JSON_HEX_TAG: 1,
  JSON_HEX_AMP: 2,
  JSON_HEX_APOS: 4,
  JSON_HEX_QUOT: 8,
  JSON_FORCE_OBJECT: 16,
  JSON_UNESCAPED_SLASHES: 64,
  JSON_PRETTY_PRINT: 128,
  JSON_UNESCAPED_UNICODE: 256,
  JSON_THROW_ON_ERROR: 4_194_304,
};

const hexFlags: Record<string, number> = { "<": 1, ">": 1, "&": 2, "'": 4, '\\"': 8 };

function encodeText(text: string, flags: number): string {
  const inner = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|[<>&'/\u0080-\uffff]/g, (found) => {
      const code = found
        .charCodeAt(found.length - 1)
        .toString(16)
        .padStart(4, "0");
      if (found === "/") return flags & jsonFlags.JSON_UNESCAPED_SLASHES ? found : "\\/";
      if (found > "\u007f") return flags & jsonFlags.JSON_UNESCAPED_UNICODE ? found : `\\u${code}`;
      return flags & (hexFlags[found] ?? 0) ? `\\u${code.toUpperCase()}` : found;
    });
  return `"${inner}"`;
}

function encodeScalar(value: Value, flags: number): string {
  if (typeof value === "string") return encodeText(value, flags);
  if (value instanceof Carbon) return `"${new Date(value.moment.time).toISOString().replace("Z", "000Z")}"`;
  if (typeof value === "function" || (typeof value === "object" && value !== null)) return "{}";
  if (typeof value !== "number") return String(value);
  if (!Number.isFinite(value)) throw new Fault("JSON cannot hold an infinite number.");
  return value !== 0 && (Math.abs(value) >= 1e17 || Math.abs(value) < 1e-4) ? scientific(value) : String(value);
}

export function encodeJson(root: Value, flags: number): string {
  const output = new Output();
  const isPretty = flags & jsonFlags.JSON_PRETTY_PRINT;
  const write = (value: Value, lineStart: string): void => {
    if (!(value instanceof Map)) {
      output.write(encodeScalar(value, flags));
      return;
    }
    const hasKeys = flags & jsonFlags.JSON_FORCE_OBJECT || !isList(value);
    const itemStart = isPretty ? `${lineStart}    ` : "";
    let separator = "";
    output.write(hasKeys ? "{" : "[");
    for (const [key, item] of value) {
      output.write(separator + itemStart + (hasKeys ? encodeText(String(key), flags) + (isPretty ? ": " : ":") : ""));
      write(item, itemStart);
      separator = ",";
    }
    output.write((value.size ? lineStart : "") + (hasKeys ? "}" : "]"));
  };
  write(root, isPretty ? "\n" : "");
  return output.buffer;
}
