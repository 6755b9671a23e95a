import type { languages } from "monaco-editor";
import { bladeDirectives } from "@/lib/templates/engines/vocabulary";
import type { TemplateEngine } from "@/lib/templates/types";

type Rule = languages.IMonarchLanguageRule;
type States = Record<string, Rule[]>;

export function languageId(engine: TemplateEngine, isHtml: boolean): string {
  return `${engine}-${isHtml ? "html" : "text"}`;
}

const literals: Rule[] = [
  [/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/, "string"],
  [/\d+(?:\.\d+)?/, "number"],
];

function commentUntil(end: RegExp): Rule[] {
  return [
    [end, "comment", "@pop"],
    [/./, "comment"],
  ];
}

const liquid: States = {
  template: [
    [/\{%-?\s*comment\s*-?%\}/, "comment", "@blockComment"],
    [/\{%-?\s*#/, "comment", "@tagComment"],
    [/\{%-?\s*raw\s*-?%\}/, "keyword", "@verbatim"],
    [/\{\{-?/, "keyword", "@code"],
    [/\{%-?\s*\w*/, "keyword", "@code"],
  ],
  code: [
    [/-?(?:\}\}|%\})/, "keyword", "@pop"],
    ...literals,
    [/(\|\s*)(\w+)/, ["delimiter", "function"]],
    [/(?:and|or|not|in|contains|true|false|nil|null|empty|blank|reversed)\b/, "keyword"],
    [/[a-z_][\w-]*/, "variable"],
    [/./, "delimiter"],
  ],
  blockComment: commentUntil(/\{%-?\s*endcomment\s*-?%\}/),
  tagComment: commentUntil(/%\}/),
  verbatim: [[/\{%-?\s*endraw\s*-?%\}/, "keyword", "@pop"]],
};

// Monarch reads "@name" in a pattern as a reference, hence the brackets.
const directive = `[@](?:${bladeDirectives.map(({ name }) => name).join("|")})\\b`;

const php: Rule[] = [
  ...literals,
  [/\$\w+/, "variable"],
  [/(?:as|and|or|xor|true|false|null|fn|match)\b/, "keyword"],
  [/[\w\\]+(?=\(|::)/, "function"],
  [/\w+/, "variable"],
  [/./, "delimiter"],
];

const blade: States = {
  template: [
    [/\{\{--/, "comment", "@blockComment"],
    [/[@](?:[@]\w+|\{\{|\{!!)/, ""],
    [/[@]verbatim\b/, "keyword", "@verbatim"],
    [/\{\{|\{!!/, "keyword", "@code"],
    [new RegExp(`${directive}\\s*\\(`), "keyword", "@parameters"],
    [new RegExp(directive), "keyword"],
  ],
  code: [[/\}\}|!!\}/, "keyword", "@pop"], ...php],
  parameters: [[/\(/, "keyword", "@push"], [/\)/, "keyword", "@pop"], ...php],
  blockComment: commentUntil(/--\}\}/),
  verbatim: [[/[@]endverbatim\b/, "keyword", "@pop"]],
};

const template: Rule = { include: "@template" };
/** Taken whole, so that an address such as a@if.example is no directive. */
const word = /\w[\w@]*/;

function attributeValue(quote: RegExp): Rule[] {
  return [template, [quote, "attribute.value", "@pop"], [word, "attribute.value"], [/./, "attribute.value"]];
}

const attributes: Rule[] = [
  template,
  [/"/, "attribute.value", "@doubleQuoted"],
  [/'/, "attribute.value", "@singleQuoted"],
  [/[\w:-]+/, "attribute.name"],
  [/=/, "delimiter"],
];

const html: States = {
  root: [
    template,
    [/<!--/, "comment", "@htmlComment"],
    [/<style\b/, "tag", "@styleTag"],
    [/<[/!]?[a-z][\w:-]*/, "tag", "@tag"],
    [/&#?\w+;/, "number"],
    [word, ""],
  ],
  htmlComment: [template, ...commentUntil(/-->/)],
  tag: [[/\/?>/, "tag", "@pop"], ...attributes],
  doubleQuoted: attributeValue(/"/),
  singleQuoted: attributeValue(/'/),
  styleTag: [[/>/, { token: "tag", switchTo: "@css" }], ...attributes],
  css: [
    template,
    [/<\/style\s*>/, "tag", "@pop"],
    [/\/\*/, "comment", "@cssComment"],
    [/([\w-]+)(:)([^;{}<]+)(?=[;}])/, ["attribute.name", "delimiter", "attribute.value"]],
    [/[{};:,]/, "delimiter"],
    [/[\w.#@-]+/, "tag"],
  ],
  cssComment: commentUntil(/\*\//),
};

/** Highlights a template language wherever it stands: in text, in a tag, in an attribute's value or in CSS. */
export function grammar(engine: TemplateEngine, isHtml: boolean): languages.IMonarchLanguage {
  const host: States = isHtml ? html : { root: [template, [word, ""]] };
  return { defaultToken: "", ignoreCase: true, start: "root", tokenizer: { ...host, ...{ liquid, blade }[engine] } };
}

export function editingRules(engine: TemplateEngine): languages.LanguageConfiguration {
  const pair = ([open = "", close = ""]: string): languages.IAutoClosingPair => ({ open, close });
  return {
    comments: { blockComment: engine === "blade" ? ["{{--", "--}}"] : ["{% comment %}", "{% endcomment %}"] },
    // Quotes are left out: in prose they are mostly apostrophes.
    autoClosingPairs: ["{}", "()", "[]"].map(pair),
    colorizedBracketPairs: [],
    autoCloseBefore: "}])<\"' \t\n",
    surroundingPairs: ["{}", "()", "[]", '""', "''"].map(pair),
    wordPattern: /[^\s`~!@#$%^&*()=+[\]{}\\|;:'",.<>/?]+/g,
    onEnterRules: [
      {
        beforeText: /<\w[^<>]*>$/,
        afterText: /^<\//,
        action: { indentAction: 2 satisfies languages.IndentAction.IndentOutdent },
      },
    ],
  };
}
