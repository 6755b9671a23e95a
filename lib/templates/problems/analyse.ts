import { outdatedLocales } from "../locales";
import { allSources, checkContent } from "../rendering/check";
import { renderPlan } from "../rendering/pipeline";
import { layoutSource, planRender } from "../rendering/plan";
import { errorIn } from "../rendering/sources";
import type { Problem, SourceError, TemplateData, TemplateVersion } from "../types";
import { markupProblems } from "./markup-problems";
import { mismatchedVariables, undeclaredVariables } from "./variable-problems";

const GMAIL_CLIPS_AT_BYTES = 102 * 1024;

export interface Analysis extends Pick<TemplateVersion, "content" | "layout" | "localeChangedAt"> {
  data: TemplateData;
}

function asProblem(error: SourceError): Problem {
  return { ...error, kind: "error", severity: "error" };
}

function aboutLocale(kind: Problem["kind"], locale: string, message: string): Problem {
  return { ...errorIn({ locale, field: "html" }, message), kind, severity: "warning" };
}

function renderProblems(analysis: Analysis, locale: string): Problem[] {
  const outcome = renderPlan(planRender(analysis, locale, analysis.data));
  if ("error" in outcome) return [asProblem(outcome.error)];
  const bytes = Buffer.byteLength(outcome.rendered.html ?? "");
  if (bytes <= GMAIL_CLIPS_AT_BYTES) return [];
  const message = `With the sample data the HTML is ${Math.ceil(bytes / 1024)} KB. Gmail hides what comes after 102 KB.`;
  return [aboutLocale("clipped", outcome.rendered.locale, message)];
}

/** Errors first, then warnings, then notes. */
export function analyse(analysis: Analysis): Problem[] {
  const { content, layout, localeChangedAt } = analysis;
  const { defaultLocale } = content;
  const locales = Object.keys(content.translations);
  const sources = [...allSources(content), ...(layout ? [layoutSource(layout)] : [])];
  const problems = [
    ...checkContent(analysis).map(asProblem),
    ...locales.flatMap((locale) => renderProblems(analysis, locale)),
    ...undeclaredVariables(content, sources),
    ...locales.flatMap((locale) => mismatchedVariables(content, locale)),
    ...outdatedLocales(localeChangedAt, defaultLocale).map((locale) =>
      aboutLocale("outdated_translation", locale, `${defaultLocale} has changed since ${locale} last did.`),
    ),
    ...markupProblems(
      sources.filter(({ field }) => field === "html" || field === "layout"),
      content.inlineCss,
    ),
  ];
  // One fault, in a layout for example, can stop the check and every locale's render.
  const distinct = [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
  return (["error", "warning", "note"] as const).flatMap((level) =>
    distinct.filter(({ severity }) => severity === level),
  );
}
