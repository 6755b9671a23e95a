import { quote } from "../source";

const valueExamples = 'Write a variable such as name or order.total, a number, or text in "straight quotes".';

const operatorHint =
  'Compare with ==, !=, <, > or contains, and join conditions with "and" or "or". Calculate with filters, as in total | plus: 1.';

const tagExamples: Record<string, string> = {
  for: "{% for item in items %}",
  tablerow: "{% tablerow item in items %}",
  assign: '{% assign name = "value" %}',
  capture: "{% capture name %}",
  cycle: '{% cycle "odd", "even" %}',
};

function writeLike(tag: string): string {
  return `Write this tag like ${tagExamples[tag]}.`;
}

function notAValue(text: string): string {
  if (text === "") return `A value is missing here. ${valueExamples}`;
  if (text.startsWith("$")) return 'Liquid\'s variables have no "$". Remove it, or change the language to Blade.';
  if (text.startsWith("{")) return "Use two braces, not three. To print HTML from data, write {{ name | raw }}.";
  if (/^[#/]/.test(text)) return "Liquid's blocks are written like {% if name %} … {% endif %}.";
  if (text.startsWith("!")) return 'Liquid has no "!". Write {% unless name %}, or compare with !=.';
  return `${quote(text)} is not a value. ${valueExamples}`;
}

/** liquidjs quotes the source as JSON, and cuts it short. */
function unquoted(text: string): string {
  return text.replace(/^"|"$/g, "").replace(/\\(["\\])/g, "$1");
}

const rewordings: [RegExp, (found: string) => string][] = [
  [/^invalid value expression: (.*)/s, (text) => notAValue(unquoted(text))],
  [/^unexpected (?:character|token) (".*")/s, (text) => notAValue(unquoted(text))],
  [/^(?:tag|output|raw) (.*) not closed$/s, (tag) => `The tag ${quote(unquoted(tag))} is never closed.`],
  [/^\[ not closed/, () => 'A "[" is never closed.'],
  [/^illegal (?:liquid )?tag syntax/, () => "A tag starts with its name, as in {% if name %}."],
  [/^illegal tag: (?:\{%-?)?\s*(for|tablerow)/, writeLike],
  [/^expected (?:variable name|"=")/, () => writeLike("assign")],
  [/^invalid (capture) name/, writeLike],
  [/^empty candidates/, () => writeLike("cycle")],
  [/^expected "\|" before filter/, () => `Liquid cannot read this. ${operatorHint}`],
  [/^expected filter name/, () => 'A filter\'s name must follow "|". To join conditions, write "or".'],
  [/^expected ":" after filter name/, () => "Put a colon between a filter and its values, as in name | truncate: 20."],
  [
    /^invalid range syntax/,
    () => "Parentheses are only for ranges such as (1..5). To group conditions, nest two {% if %} tags.",
  ],
  [/^unexpected "if\b/, () => 'Write "elsif" in place of "else if".'],
  [/^duplicated else/, () => 'This block has more than one "else".'],
  [/^unexpected elsif after else/, () => 'In this block, "elsif" must come before "else".'],
  [/^(\w+) expect 2 arguments/, (name) => `The filter "${name}" needs one value, as in name | ${name}: "text".`],
];

export const incompleteExpression = `A value or an operator is missing here, or a name has a space in it. ${operatorHint}`;

/** liquidjs's messages are written for programmers. This says what to write instead. */
export function reworded(message: string): string | undefined {
  for (const [pattern, reword] of rewordings) {
    const found = pattern.exec(message);
    if (found) return reword(found[1] ?? "");
  }
  return undefined;
}
