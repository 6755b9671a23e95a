import { cssStatements, propertyOf } from "./css-statements";
import type { CssBlock } from "./markup";

/** A use of a feature, named as caniemail names it. */
export interface FeatureUse {
  feature: string;
  offset: number;
}

type Patterns = [RegExp, string][];

/** Properties whose feature has another name. */
const propertyFeatures: Patterns = [
  [/^--.*/, "variables"],
  [/^border-.*radius$/, "border-radius"],
  [/^(?:left|right|top|bottom)$/, "left-right-top-bottom"],
  [/^(?:row|column)-gap$/, "gap"],
  [/^grid-template.*/, "grid-template"],
  [/^(?:block|inline)-size$/, "block-inline-size"],
  [/^(margin|padding|border)-(?:inline|block)$/, "$1-inline-block"],
  [/^(margin|padding)-(inline|block)-(?:start|end)$/, "$1-$2-start-end"],
  [/^(animation|transition|overflow(?=-[xy])|outline)-.*/, "$1"],
];

const declarationFeatures: Patterns = [
  [/^display\s*:\s*(?:inline-)?(flex|grid)\b/, "display-$1"],
  [/\bvar\(/, "variables"],
  [/\bcalc\(/, "unit-calc"],
  [/\b(clamp|min|max|light-dark)\(/, "function-$1"],
  [/\b((?:linear|radial|conic)-gradient|rgba)\(/, "$1"],
  [/\b(?:ok)?(?:lch|lab)\(/, "modern-color"],
  [/\d(rem|ch|vh|vw|vmin|vmax)\b/, "unit-$1"],
  [/\b(?:fit|min|max)-content\b/, "intrinsic-size"],
  [/^background\s*:.*\burl\(/s, "background-image"],
];

const ruleFeatures: Patterns = [
  [/^@(font-face|import|keyframes|media|supports)\b/, "at-$1"],
  [/^@media\b.*\((prefers-color-scheme|prefers-reduced-motion|orientation|hover)\b/s, "at-media-$1"],
  [/^[^@].*?:(before|after|first-letter|first-line|marker)\b/s, "pseudo-element-$1"],
  [/^[^@].*?:(hover|active|focus|visited|checked|target|has)\b/s, "pseudo-class-$1"],
];

/** Inlining resolves these, so they reach a mail client only when it is off. */
const inlinedRuleFeatures: Patterns = [
  [/^[^@].*?:(not|(?:first|last|only|nth|nth-last)-(?:child|of-type))\b/s, "pseudo-class-$1"],
  [/^[^@].*>/s, "selector-child"],
  [/^[^@][^(]*\+/s, "selector-adjacent-sibling"],
];

/** A client that lacks one of these shows a plainer email, but a whole and readable one. */
const cosmetic = new RegExp(
  `^(?:${`border-radius box-shadow text-shadow text-decoration-.* text-underline-.* text-wrap text-overflow cursor outline
    outline-offset transition animation at-keyframes opacity box-sizing border-spacing table-layout color-scheme
    accent-color user-select font-kerning font-stretch hyphens word-wrap word-spacing overflow overflow-wrap white-space
    visibility m(?:in|ax)-height min-width list-style-.* background-(?:position|repeat|size) at-font-face at-import
    at-media.* at-supports pseudo-class-(?:hover|active|focus|visited)`
    .split(/\s+/)
    .join("|")})$`,
);

export function isCosmetic(feature: string): boolean {
  return cosmetic.test(feature);
}

function matching(patterns: Patterns, text: string): string[] {
  return patterns.flatMap(([pattern, feature]) => pattern.exec(text)?.[0].replace(pattern, feature) ?? []);
}

function featuresOfDeclaration(text: string): string[] {
  const property = propertyOf(text);
  if (!property) return [];
  const [pattern, name] = propertyFeatures.find(([pattern]) => pattern.test(property)) ?? [];
  return [pattern && name ? property.replace(pattern, name) : property, ...matching(declarationFeatures, text)];
}

export function cssFeatures(block: CssBlock, inlined: boolean): FeatureUse[] {
  return cssStatements(block).flatMap(({ text, opensBlock, offset }) => {
    const features =
      opensBlock || text.startsWith("@")
        ? matching(inlined ? ruleFeatures : [...ruleFeatures, ...inlinedRuleFeatures], text)
        : featuresOfDeclaration(text);
    return features.map((feature) => ({ feature, offset }));
  });
}
