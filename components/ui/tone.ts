export const toneClasses = {
  neutral: "bg-subtle text-muted",
  accent: "bg-accent-soft text-accent-ink",
  success: "bg-success-soft text-success",
  warning: "bg-warning-soft text-warning",
  danger: "bg-danger-soft text-danger",
  info: "bg-info-soft text-info",
  violet: "bg-violet-soft text-violet",
};

export type Tone = keyof typeof toneClasses;

/** A tone as the `fill` or `stroke` of a chart's mark. It follows the theme. */
export function chartColor(tone: Tone): string {
  return `var(--color-chart-${tone})`;
}
