import type { Source } from "../rendering/plan";
import { errorAtOffset } from "../rendering/sources";
import type { Problem } from "../types";
import { cssGap, listOf } from "./caniemail";
import { cssFeatures, isCosmetic } from "./css-features";
import { readMarkup } from "./markup";
import { overriddenDeclarations } from "./overridden-css";

const MOST_IMAGES_REPORTED = 20;

/** Each CSS feature is reported once, at its first use, since translations repeat their original's styles. */
export function markupProblems(sources: Source[], inlined: boolean): Problem[] {
  const problems: Problem[] = [];
  const seen = new Set<string>();
  for (const source of sources) {
    const { cssBlocks, imagesWithoutAlt } = readMarkup(source.code);
    for (const offset of imagesWithoutAlt.slice(0, MOST_IMAGES_REPORTED)) {
      const message = 'This image has no alt text. Describe it, or write alt="" if it is only decoration.';
      problems.push({ kind: "missing_alt", severity: "warning", ...errorAtOffset(source, offset, message) });
    }
    for (const { property, offset } of inlined ? overriddenDeclarations(cssBlocks) : []) {
      const message = `The inlined ${property} will win over this one. Add !important here.`;
      if (!seen.has(message))
        problems.push({ kind: "overridden_css", severity: "warning", ...errorAtOffset(source, offset, message) });
      seen.add(message);
    }
    for (const { feature, offset } of cssBlocks.flatMap((block) => cssFeatures(block, inlined))) {
      const gap = seen.has(feature) ? undefined : cssGap(feature);
      seen.add(feature);
      if (!gap) continue;
      problems.push({
        kind: "unsupported_css",
        severity: isCosmetic(feature) ? "note" : "warning",
        url: gap.url,
        ...errorAtOffset(source, offset, `${gap.title} is not supported in ${listOf(gap.clients)}.`),
      });
    }
  }
  return problems;
}
