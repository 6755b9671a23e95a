"use client";

import { useMemo } from "react";
import type { Problem, TemplateContent, TemplateData } from "@/lib/templates/types";
import { PROBLEMS_PATH } from "../paths";
import { useLiveAnswer } from "../preview/use-live-answer";
import { distinct } from "../preview/use-previews";

/** The full check renders every locale, so it waits for a pause in typing. */
const QUIET_MS = 400;

interface ProblemsQuestion {
  key?: string;
  content: TemplateContent;
  data?: TemplateData;
  reviewedLocales?: string[];
}

export interface Problems {
  /** Undefined until the first check has answered. */
  found?: Problem[];
  failure?: string;
}

/** The preview's errors are fresher, and so replace the check's for the locale that it shows. */
export function useProblems(
  { key, content, data, reviewedLocales }: ProblemsQuestion,
  previewed: { locale: string; errors: Problem[] },
): Problems {
  const question = useMemo(() => ({ key, content, data, reviewedLocales }), [key, content, data, reviewedLocales]);
  const { answer, failure } = useLiveAnswer<Problem[]>(PROBLEMS_PATH, question, QUIET_MS);
  const { locale, errors } = previewed;
  const found = useMemo(() => {
    if (!answer && errors.length === 0) return undefined;
    const isPreviewed = (problem: Problem): boolean =>
      problem.kind === "error" && (problem.locale ?? locale) === locale;
    return distinct([...errors, ...(answer ?? []).filter((problem) => !isPreviewed(problem))]);
  }, [answer, errors, locale]);
  return { found, failure };
}
