import type { CssBlock } from "./markup";

/** A selector, an at-rule or a declaration. */
export interface CssStatement {
  /** In lower case, with comments, strings and URLs blanked. */
  text: string;
  offset: number;
  opensBlock: boolean;
  /** The selectors and at-rules round it, outermost first. */
  parents: string[];
}

const NOT_CODE = /\/\*.*?(?:\*\/|$)|"[^"\n]*"|'[^'\n]*'|(?<=url\()[^)]*/gs;
const DEEPEST = 32;

/** Tolerant of anything, since the CSS may be half typed or have template code in it. */
export function cssStatements({ css, offset }: CssBlock): CssStatement[] {
  const bare = css.replace(NOT_CODE, (found) => " ".repeat(found.length));
  const statements: CssStatement[] = [];
  let parents: string[] = [];
  for (const match of bare.matchAll(/\}|([^{};\s][^{};]*)(\{?)/g)) {
    const text = match[1]?.trim().toLowerCase();
    if (text === undefined) {
      parents = parents.slice(0, -1);
      continue;
    }
    statements.push({ text, offset: offset + match.index, opensBlock: Boolean(match[2]), parents });
    if (match[2] && parents.length < DEEPEST) parents = [...parents, text];
  }
  return statements;
}

export function propertyOf(declaration: string): string | undefined {
  return /^([\w-]+)\s*:/.exec(declaration)?.[1];
}
