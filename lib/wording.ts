export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

/** "1 email", "1,200 emails". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Small shares keep two decimals, since 0.1% and 0.3% of complaints are far apart. Nothing rounds to none or all. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.0001) return "<0.01%";
  const percent = share < 1 ? Math.min(share * 100, 99.9) : share * 100;
  return `${Number(percent.toFixed(share < 0.01 ? 2 : 1))}%`;
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return counted(bytes, "byte");
  const [amount, unit] = bytes < 1024 * 1024 ? [bytes / 1024, "KB"] : [bytes / 1024 / 1024, "MB"];
  return `${Number(amount.toFixed(amount < 10 ? 1 : 0))} ${unit}`;
}

/** Ends in an ellipsis when it was cut, and never in half a character. */
export function shortened(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length).replace(/\p{Surrogate}$/u, "")}…`;
}
