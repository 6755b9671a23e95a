export interface Span {
  /** Completes "in the last …". */
  words: string;
  steps: number;
  stepMinutes: number;
}

/** How far back the page's activity reaches. */
export const spans = {
  "1h": { words: "hour", steps: 60, stepMinutes: 1 },
  "6h": { words: "6 hours", steps: 72, stepMinutes: 5 },
  "24h": { words: "24 hours", steps: 96, stepMinutes: 15 },
} satisfies Record<string, Span>;
