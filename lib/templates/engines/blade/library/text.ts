import { Fault } from "../../source";
import type { Value } from "../php/values";
import type { Args, Implementation, Implementations } from "./args";
import { sprintf } from "./sprintf";

/** PHP's plain string functions count bytes. These two convert to one character per byte, and back. */
function bytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

function fromBytes(text: string): string {
  return Buffer.from(text, "latin1").toString();
}

/** The start and end that PHP's offset and length select. */
export function span(size: number, offset: number, length: number | undefined): [number, number] {
  const start = offset < 0 ? Math.max(0, size + offset) : offset;
  if (length === undefined) return [start, size];
  return [start, length < 0 ? Math.max(0, size + length) : start + length];
}

export function trim(text: string, characters: string, sides: "start" | "end" | "both"): string {
  const unwanted = new Set(characters.split(""));
  let start = 0;
  let end = text.length;
  while (sides !== "end" && start < end && unwanted.has(text.charAt(start))) start++;
  while (sides !== "start" && start < end && unwanted.has(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

function trimming(sides: "start" | "end" | "both"): Implementation {
  return (args) => trim(args.text(0), args.text(1, " \t\n\r\0\v"), sides);
}

/** `side` is one of the STR_PAD constants. */
export function pad(args: Args, text: string, size: number, filler: string, side: number): string {
  if (!filler) throw new Fault("The padding cannot be empty.");
  const needed = Math.max(0, args.int(1) - size);
  args.budget.reserve(needed * 4);
  const units = [...filler];
  const fill = (count: number): string =>
    filler.repeat(count / units.length) + units.slice(0, count % units.length).join("");
  const before = side === 0 ? needed : side === 2 ? Math.floor(needed / 2) : 0;
  return fill(before) + text + fill(needed - before);
}

function split(args: Args, text: string, separator: string): string[] {
  args.budget.search(text, separator);
  const pieces = text.split(separator);
  args.budget.spend(pieces.length * 4);
  return pieces;
}

function replace(args: Args): string {
  const replacements = args.texts(1);
  const isPaired = args.value(1) instanceof Map;
  return args
    .texts(0)
    .reduce(
      (text, search, index) =>
        search ? args.join(split(args, text, search), replacements[isPaired ? index : 0] ?? "") : text,
      args.text(2),
    );
}

/** Replaces the longest match first, and never what has been put in. */
export function translate(args: Args, text: string, pairs: Map<string, string>): string {
  const searches = [...pairs.keys()].filter(Boolean).sort((a, b) => b.length - a.length);
  args.budget.spend(text.length * searches.reduce((sum, search) => sum + search.length, 4));
  const pieces: string[] = [];
  let kept = 0;
  for (let index = 0; index < text.length; index++) {
    const found = searches.find((search) => text.startsWith(search, index));
    if (found === undefined) continue;
    pieces.push(text.slice(kept, index), pairs.get(found) ?? "");
    kept = index + found.length;
    index = kept - 1;
  }
  return args.join([...pieces, text.slice(kept)], "");
}

function strtr(args: Args): string {
  const to = args.characters(2);
  const pairs = args.has(2)
    ? args
        .characters(1)
        .slice(0, to.length)
        .map((from, index) => [from, to[index] ?? ""] as const)
    : [...args.array(1)].map(([from, value]) => [String(from), args.textOf(value)] as const);
  return translate(args, args.text(0), new Map(pairs));
}

function explode(args: Args): Value {
  const separator = args.text(0);
  if (!separator) throw new Fault("The separator cannot be empty.");
  const pieces = split(args, args.text(1), separator);
  const limit = args.int(2, pieces.length) || 1;
  if (limit < 0) return args.pieces(pieces.slice(0, limit));
  if (limit >= pieces.length) return args.pieces(pieces);
  return args.pieces([...pieces.slice(0, limit - 1), pieces.slice(limit - 1).join(separator)]);
}

function implode(args: Args): string {
  const [glue, array] = args.value(0) instanceof Map ? [1, 0] : [0, 1];
  return args.join(
    args.items(array).map((item) => args.textOf(item)),
    args.text(glue),
  );
}

function chunks(args: Args, size: number): string[] {
  if (size < 1) throw new Fault("The length must be at least 1.");
  const characters = args.characters(0);
  args.budget.step(characters.length / size);
  return Array.from({ length: Math.ceil(characters.length / size) }, (_, index) =>
    characters.slice(index * size, (index + 1) * size).join(""),
  );
}

function wordwrap(args: Args): string {
  const width = args.int(1, 75);
  const lineBreak = args.text(2, "\n");
  const mayCut = args.flag(3);
  if (!lineBreak || (mayCut && width < 1)) throw new Fault("wordwrap needs a line break and a width of at least 1.");
  const lines: string[] = [];
  for (const paragraph of split(args, args.text(0), lineBreak)) {
    let line: string | undefined;
    for (const word of split(args, paragraph, " ")) {
      if (line !== undefined && line.length + 1 + word.length <= width) line += ` ${word}`;
      else {
        if (line !== undefined) lines.push(line);
        for (line = word; mayCut && line.length > width; line = line.slice(width)) lines.push(line.slice(0, width));
      }
    }
    lines.push(line ?? "");
  }
  return args.join(lines, lineBreak);
}

function position(args: Args, texts: string[], find: "indexOf" | "lastIndexOf"): Value {
  const [text = "", needle = ""] = texts.map(bytes);
  const index = text[find](needle, args.has(2) ? span(text.length, args.int(2), undefined)[0] : undefined);
  return index < 0 ? false : BigInt(index);
}

export function upperFirst(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

export function upperWords(args: Args, text: string, separators = " \t\r\n\f\v"): string {
  args.budget.spend(text.length * 8);
  const breaks = new Set(separators);
  return text.replace(/\p{Ll}/gu, (letter, index) =>
    !index || breaks.has(text.charAt(index - 1)) ? letter.toUpperCase() : letter,
  );
}

const upper: Implementation = (args) => args.text(0).toUpperCase();
const lower: Implementation = (args) => args.text(0).toLowerCase();

export const textFunctions = {
  strlen: (args) => BigInt(Buffer.byteLength(args.text(0))),
  mb_strlen: (args) => BigInt(args.characters(0).length),
  strtoupper: upper,
  mb_strtoupper: upper,
  strtolower: lower,
  mb_strtolower: lower,
  ucfirst: (args) => upperFirst(args.text(0)),
  lcfirst: (args) => args.text(0).replace(/^./u, (first) => first.toLowerCase()),
  ucwords: (args) => upperWords(args, args.text(0), args.has(1) ? args.text(1) : undefined),
  trim: trimming("both"),
  ltrim: trimming("start"),
  rtrim: trimming("end"),
  substr: (args) => {
    const text = bytes(args.text(0));
    return fromBytes(text.slice(...span(text.length, args.int(1), args.optionalInt(2))));
  },
  mb_substr: (args) => {
    const characters = args.characters(0);
    return characters.slice(...span(characters.length, args.int(1), args.optionalInt(2))).join("");
  },
  strpos: (args) => position(args, args.haystackAndNeedle(), "indexOf"),
  stripos: (args) =>
    position(
      args,
      args.haystackAndNeedle().map((text) => text.toLowerCase()),
      "indexOf",
    ),
  strrpos: (args) => position(args, args.haystackAndNeedle(), "lastIndexOf"),
  strstr: (args) => {
    const [text, needle] = args.haystackAndNeedle();
    const index = text.indexOf(needle);
    return index >= 0 && (args.flag(2) ? text.slice(0, index) : text.slice(index));
  },
  strtok: (args) => {
    const separators = new Set(args.characters(1));
    const characters = [...trim(args.slowText(0), args.text(1), "start")];
    const end = characters.findIndex((character) => separators.has(character));
    return characters.length > 0 && characters.slice(0, end < 0 ? undefined : end).join("");
  },
  substr_replace: (args) => {
    const characters = args.characters(0);
    const [start, end] = span(characters.length, args.int(2), args.optionalInt(3));
    return args.join(
      [characters.slice(0, start).join(""), characters.slice(Math.max(start, end)).join("")],
      args.text(1),
    );
  },
  str_contains: (args) => {
    const [text, needle] = args.haystackAndNeedle();
    return text.includes(needle);
  },
  str_starts_with: (args) => args.text(0).startsWith(args.text(1)),
  str_ends_with: (args) => args.text(0).endsWith(args.text(1)),
  substr_count: (args) => BigInt(split(args, args.text(0), args.text(1)).length - 1),
  str_word_count: (args) => BigInt(args.text(0).match(/[\p{L}'-]+/gu)?.length ?? 0),
  str_replace: replace,
  strtr,
  str_repeat: (args) => {
    if (args.int(1) < 0) throw new Fault("Text cannot be repeated a negative number of times.");
    args.budget.reserve(args.text(0).length * args.int(1));
    return args.text(0).repeat(args.int(1));
  },
  str_pad: (args) => pad(args, args.text(0), Buffer.byteLength(args.text(0)), args.text(2, " "), args.int(3, 1)),
  strrev: (args) => args.characters(0).reverse().join(""),
  str_split: (args) => args.pieces(chunks(args, args.int(1, 1))),
  chunk_split: (args) => args.join([...chunks(args, args.int(1, 76)), ""], args.text(2, "\r\n")),
  wordwrap,
  explode,
  implode,
  join: implode,
  sprintf: (args) => sprintf(args, args.from(1)),
  vsprintf: (args) => sprintf(args, args.items(1)),
  strval: (args) => args.text(0),
  basename: (args) => trim(args.text(0), "/", "end").split("/").at(-1) ?? "",
} satisfies Implementations;
