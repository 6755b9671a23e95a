export type Target = { atLeast: number } | { under: number };

function spell(value: number): string {
  return value.toLocaleString(
    "en",
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

function verdict(value: number, target: Target): string {
  const [wording, met] =
    "atLeast" in target
      ? [`at least ${spell(target.atLeast)}`, value >= target.atLeast]
      : [`under ${spell(target.under)}`, value < target.under];
  return `${wording}: ${met ? "met" : "MISSED"}`;
}

/** Prints one figure. `runs` are those of which it is the median. */
export function report(
  name: string,
  value: number,
  unit: string,
  more: { target?: Target; runs?: number[] } = {},
): void {
  const notes = [more.target && verdict(value, more.target), more.runs && `runs ${more.runs.map(spell).join(" / ")}`];
  console.log(
    `${name.padEnd(62)} ${spell(value).padStart(8)} ${unit.padEnd(9)} ${notes.filter(Boolean).join("; ")}`.trimEnd(),
  );
}
