export const MAX_SKIPS_LISTED = 1000;

export interface SkippedRow {
  line: number;
  text: string;
  why: string;
}

export interface ImportReport {
  added: number;
  /** On the list before, or earlier in the file. */
  alreadyListed: number;
  skipped: number;
  /** The first `MAX_SKIPS_LISTED` of them. */
  skippedRows: SkippedRow[];
  /** About rows that were imported, but perhaps not as was meant. */
  notes: string[];
}

export const countOf = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

export function summariseImport({ added, alreadyListed, skipped }: ImportReport): string {
  return `Added ${countOf(added, "entry", "entries")}. ${countOf(alreadyListed, "was", "were")} already on the list, and ${countOf(skipped, "row was", "rows were")} skipped.`;
}

interface Cases {
  rows: string;
  /** The first one, with its line. */
  example: string;
  value: string;
}

const wordings = {
  ambiguous: ({ rows, example }) =>
    `Today's date stands in for ${rows} where day and month cannot be told apart (${example}). To keep such dates, write them as 2026-03-04, or give the date order.`,
  unreadable: ({ rows, example }) => `Today's date stands in for ${rows} whose date could not be read (${example}).`,
  reasonByName: ({ rows, value }) => `The reason ${value} was taken from the file's name for ${rows}.`,
  domain: ({ rows, example }) => `A whole domain is blocked by ${rows} (${example}).`,
  wideUnsubscribe: ({ rows, example }) =>
    `An unsubscribe with no stream blocks all mail, password resets too. That applies to ${rows} (${example}).`,
  guessedCharset: ({ rows, example }) =>
    `The file is not clean Unicode, so the letters outside ASCII in ${rows} are a guess (${example}). If that is wrong, save it as UTF-8 and import it again.`,
} satisfies Record<string, (cases: Cases) => string>;

/** Gathers the rows that call for the same note. */
export class Remarks {
  private readonly seen = new Map<keyof typeof wordings, { count: number; line: number; value: string }>();

  add(kind: keyof typeof wordings, line: number, value: string): void {
    const first = this.seen.get(kind);
    if (first) first.count++;
    else this.seen.set(kind, { count: 1, line, value: value.slice(0, 100) });
  }

  sentences(): string[] {
    return [...this.seen].map(([kind, { count, line, value }]) =>
      wordings[kind]({ rows: countOf(count, "row"), example: `line ${line}: ${value}`, value }),
    );
  }
}
