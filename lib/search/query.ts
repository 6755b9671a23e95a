import { and, or, type SQL, sql } from "drizzle-orm";
import { emailSearch } from "@/db/schema/emails";
import { fragmentTerms, type LabelKind, labelTerm, quoteTerm } from "./terms";
import { fold, wordsOf } from "./words";

function allOf(terms: string[]): string {
  return `(${[...new Set(terms)].map(quoteTerm).join(" & ")})`;
}

function hasTerms(query: string): SQL {
  return sql`${emailSearch.terms} @@ ${query}::tsquery`;
}

export function hasLabel(kind: LabelKind, value: string): SQL {
  return hasTerms(allOf([labelTerm(kind, value)]));
}

/** One piece of a query matches as whole words anywhere, or as a fragment of the subject or an address. */
function matchesPiece(piece: string): SQL | undefined {
  // As separate words, an address would match any mail that mentions its name and its domain.
  const words = piece.includes("@") && piece.length > 2 ? [] : wordsOf(piece);
  const fragments = fragmentTerms(piece);
  return or(
    words.length > 0 ? hasTerms(allOf(words)) : undefined,
    fragments.length > 0
      ? and(hasTerms(allOf(fragments)), sql`strpos(${emailSearch.summary}, ${piece}) > 0`)
      : undefined,
  );
}

/** Every piece of the text must match. */
export function matchesText(text: string): SQL {
  const pieces = fold(text)
    .split(/[\s"“”<>]+/)
    .filter(Boolean);
  return and(...pieces.map(matchesPiece)) ?? sql`false`;
}
