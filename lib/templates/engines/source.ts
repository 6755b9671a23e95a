import { type Position, TemplateError, type VariableUse } from "./engine";
import { limits } from "./limits";

/** A template's text. Turns offsets into lines and columns, and whatever was thrown into a TemplateError. */
export class Source {
  private readonly lineStarts: number[] = [0];

  constructor(readonly text: string) {
    if (text.length > limits.sourceLength)
      throw new TemplateError(past("The template has", limits.sourceLength, "characters"));
    for (const end of text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(end.index + end[0].length);
  }

  position(offset: number): Position {
    const line = countUpTo(this.lineStarts.length, (index) => (this.lineStarts[index] ?? 0) <= offset);
    return { line, column: offset - (this.lineStarts[line - 1] ?? 0) + 1 };
  }

  error(message: string, offset: number): TemplateError {
    return new TemplateError(message, this.position(offset));
  }

  locate(thrown: unknown, offset: number): TemplateError {
    if (thrown instanceof TemplateError) return thrown;
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    const plain = message.includes("call stack size") ? tooDeep : asSentence(message);
    return new TemplateError(plain, this.position(offset), { cause: thrown });
  }

  variableUses(offsets: Map<string, number>): VariableUse[] {
    return [...offsets].sort((a, b) => a[1] - b[1]).map(([name, offset]) => ({ name, ...this.position(offset) }));
  }
}

/** How many of a sorted list's first items pass a test, by binary search. */
export function countUpTo(length: number, passes: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A mistake in a template or its data, thrown where the position is not known. The engine adds it. */
export class Fault extends Error {}

export function past(subject: string, limit: number, unit: string): string {
  return `${subject} more than ${limit.toLocaleString("en")} ${unit}.`;
}

export const tooDeep = past("This is nested", limits.depth, "levels deep");
export const tooManyTags = past("The template has", limits.tags, "tags");
export const tooMuchCode = past("The template's tags have", limits.codeLength, "characters in all");
export const tooLongTag = past("This tag has", limits.expressionLength, "characters");

/** Quotes a user's text in a message, cut short if need be. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/** Names of JavaScript's own machinery. Data may use them as keys; otherwise they are refused. */
export function refuseInternalName(name: unknown): void {
  if (name === "constructor" || name === "__proto__" || name === "prototype") {
    throw new Fault(`Templates cannot read "${name}".`);
  }
}

function asSentence(message: string): string {
  const short = message.length > 400 ? `${message.slice(0, 400)}…` : message;
  const opening = /^[a-z]+ /.test(short) ? short.charAt(0).toUpperCase() + short.slice(1) : short;
  return /[.?…]$/.test(opening) ? opening : `${opening}.`;
}
