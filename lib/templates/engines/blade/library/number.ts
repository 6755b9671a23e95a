import { currencyStyle, decimals, formatter } from "../../intl";
import type { Args, Implementations } from "./args";

function localeAt(args: Args, index: number): string {
  return args.text(index) || args.run.context.locale;
}

/** Halves go to the even digit, as in PHP's NumberFormatter. */
function format(
  args: Args,
  number: number,
  options: Intl.NumberFormatOptions,
  locale = args.run.context.locale,
): string {
  return formatter(Intl.NumberFormat, locale, { ...options, roundingMode: "halfEven" } as const, args.budget).format(
    number,
  );
}

/** From the `precision` and `maxPrecision` that follow the number in most of these functions. */
function precision(args: Args, fallback?: number): Intl.NumberFormatOptions {
  if (args.has(2)) return { ...decimals(args.int(2)), minimumFractionDigits: 0 };
  return decimals(args.optionalInt(1) ?? fallback);
}

const byteUnits = ["B", "KB", "MB", "GB", "TB", "PB"];

function fileSize(args: Args): string {
  let size = args.float(0);
  let unit = 0;
  for (; size / 1024 > 0.9 && unit < byteUnits.length - 1; unit++) size /= 1024;
  return `${format(args, size, precision(args, 0))} ${byteUnits[unit]}`;
}

const englishSuffixes: Record<string, string> = { one: "st", two: "nd", few: "rd" };
const ordinalSuffixes: Record<string, string> = { fr: "e", nl: "e", pt: "º", it: "º", es: ".º" };

export function englishSuffix(args: Args, number: number): string {
  return (
    englishSuffixes[formatter(Intl.PluralRules, "en", { type: "ordinal" } as const, args.budget).select(number)] ?? "th"
  );
}

export function languageOf(locale: string): string {
  return locale.split(/[-_]/)[0]?.toLowerCase() ?? "";
}

/** Intl has no ordinals. A full stop is the usual mark in the languages that are not listed. */
export function ordinal(args: Args, number: number, locale: string): string {
  const digits = format(args, number, {}, locale);
  const language = languageOf(locale);
  if (language === "en") return digits + englishSuffix(args, number);
  return digits + (language === "fr" && number === 1 ? "er" : (ordinalSuffixes[language] ?? "."));
}

/** `Number::name(…)`. */
export const numberFunctions: Implementations = {
  format: (args) => format(args, args.float(0), precision(args), localeAt(args, 3)),
  percentage: (args) =>
    format(args, args.float(0) / 100, { style: "percent", ...precision(args, 0) }, localeAt(args, 3)),
  currency: (args) =>
    format(
      args,
      args.float(0),
      { ...currencyStyle(args.text(1) || "USD"), ...decimals(args.optionalInt(3)) },
      localeAt(args, 2),
    ),
  abbreviate: (args) => format(args, args.float(0), { notation: "compact", ...precision(args, 0) }),
  forHumans: (args) =>
    format(args, args.float(0), { notation: "compact", compactDisplay: "long", ...precision(args, 0) }),
  fileSize,
  ordinal: (args) => ordinal(args, args.int(0), localeAt(args, 1)),
  clamp: (args) => Math.min(Math.max(args.float(0), args.float(1)), args.float(2)),
};
