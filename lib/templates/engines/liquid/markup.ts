import { Drop, toValue } from "liquidjs";
import { escapeHtml, unescapeHtml } from "../html";

/** HTML that is printed as it is. Comparisons, and filters that know nothing of HTML, see the text before escaping. */
export class Markup extends Drop {
  constructor(readonly html: string) {
    super();
  }

  override valueOf(): string {
    return unescapeHtml(this.html);
  }

  override toString(): string {
    return this.valueOf();
  }

  toJSON(): string {
    return this.valueOf();
  }
}

export function toText(value: unknown): string {
  const plain: unknown = toValue(value);
  if (plain === null || plain === undefined) return "";
  if (Array.isArray(plain)) return plain.map(toText).join("");
  if (plain instanceof Date) return plain.toJSON() ?? "";
  return typeof plain === "object" ? JSON.stringify(plain) : String(plain);
}

export function toHtml(value: unknown): string {
  if (value instanceof Markup) return value.html;
  return Array.isArray(value) ? value.map(toHtml).join("") : escapeHtml(toText(value));
}
