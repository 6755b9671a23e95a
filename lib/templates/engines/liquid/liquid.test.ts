import { describe, expect, test } from "vitest";
import { outcome, renderer } from "@/testing/templates/render";
import { liquidFilters, liquidTags } from "../vocabulary";
import { liquid } from "./liquid";
import { sandbox } from "./sandbox";

const render = renderer(liquid);
const data = { v: "A&<b>", lines: "a<\nb", list: ["<", ">"], at: "2026-03-05T23:30:00Z", none: null, n: 1234.5 };
const safe = "A&amp;&lt;b&gt;";

describe("escaping", () => {
  test.each([
    ["{{ v }}", safe],
    ["{% echo v %}", safe],
    ["{% liquid\n assign w = v\n echo w %}", safe],
    ["{% cycle v, 'b' %}", safe],
    [
      "{% tablerow x in list %}{{ x }}{% endtablerow %}",
      '<tr class="row1"><td class="col1">&lt;</td><td class="col2">&gt;</td></tr>',
    ],
    ["{{ list }}|{{ list | join: ', ' }}", "&lt;&gt;|&lt;, &gt;"],
    ["{{ v | escape }}|{{ v | escape_once }}|{{ v | escape | escape }}", `${safe}|${safe}|${safe}`],
    ["{{ v | raw }}|{% assign w = v | raw %}{{ w }}", "A&<b>|A&<b>"],
    ["{{ '<br>' | raw | append: v }}", `<br>${safe}`],
    ["{{ '<i>x</i>' | raw | replace: 'x', v }}", `<i>${safe}</i>`],
    ["{% assign br = '<br>' | raw %}{{ list | join: br }}|{{ v | append: br }}", `&lt;<br>&gt;|${safe}<br>`],
    ["{{ lines | newline_to_br }}|{{ lines | escape | newline_to_br }}", "a&lt;<br />\nb|a&lt;<br />\nb"],
    ["{% capture c %} <i>{{ v }}</i> {% endcapture %}{{ c | strip }}", `<i>${safe}</i>`],
    [
      "{% capture c %}<i>{{ v }}</i>{% endcapture %}{{ c | upcase }}|{{ c | strip_html }}",
      `<i>A&amp;&lt;B&gt;</i>|${safe}`,
    ],
    [
      "{% capture c %}{{ v }}{% endcapture %}{{ c | url_encode }} {{ c.size }} {{ c | truncate: 9 }}",
      `A%26%3Cb%3E 5 ${safe}`,
    ],
    ["{% capture c %}{{ v }}{% endcapture %}{% if c == v and c contains '&<' %}same{% endif %}", "same"],
    ["{% capture c %}{{ v }}{% endcapture %}{% case c %}{% when v %}same{% endcase %}", "same"],
    ["{% capture c %} {% endcapture %}{% if c == blank %}blank{% endif %}{{ c | strip | default: v }}", `blank${safe}`],
    ["{% capture c %}<i>{% endcapture %}{{ none | default: c }}{{ c | default: 'x' }}", "<i><i>"],
    ["{{ false | default: 1, 2 }} {{ false | default: 1, allow_false: true }}", "1 false"],
    ["{% capture c %}2{% endcapture %}{{ c | plus: 1 }} {% for i in (1..c) %}{{ i }}{% endfor %}", "3 12"],
    ["{{ missing }}{{ none }}{{ missing.a.b }}{{ false }}", "false"],
  ])("%s", (source, html) => {
    expect(render(source, data)).toBe(html);
  });

  test("is off outside HTML", () => {
    const source = "{{ v }} {% echo v %} {% capture c %}{{ v }}&amp;{% endcapture %}{{ c | downcase }}";
    expect(render(source, data, { escape: false })).toBe("A&<b> A&<b> a&<b>&amp;");
  });

  test("never touches a layout's content, but does touch data of that name", () => {
    expect(render("{{ content }}", { content: "data" }, { slot: "<p>&amp;</p>" })).toBe("<p>&amp;</p>");
    expect(render("{{ content }}", { content: "<p>" })).toBe("&lt;p&gt;");
  });
});

test.each([
  ["en", "{{ at | format_date }} / {{ at | format_date: 'short' }}", "March 6, 2026 / 3/6/26"],
  ["pt_BR", "{{ at | format_datetime }}", "6 de março de 2026 às 08:30"],
  ["de", "{{ at | format_time: 'short', 'Europe/Berlin' }} {{ at | format_time: 'short', '+05:45' }}", "00:30 05:15"],
  ["fr", "{{ at | date: '%A %-d %B %H:%M %z' }}", "vendredi 6 mars 08:30 +0900"],
  [
    "en",
    "{{ '2026-03-05' | date: '%d', 'America/Lima' }} {{ '2026-03-05 10:00' | date: '%H' }} {{ 0 | date: '%Y' }}",
    "05 10 1970",
  ],
  ["en", "{{ 'soon' | format_date }}{{ none | format_date }}{{ none | format_currency: 'USD' }}", "soon"],
  [
    "de",
    "{{ n | format_number }} {{ n | format_number: 2 }} {{ 0.256 | format_percent: 1 }}",
    "1.234,5 1.234,50 25,6 %",
  ],
  ["pt-BR", "{{ n | format_currency: 'BRL' }}", "R$ 1.234,50"],
  ["en", "{{ n | format_currency: 'JPY' }} {{ '5' | format_currency: 'usd', 0 }}", "¥1,235 $5"],
  ["es", "{{ 'a,b,c' | split: ',' | format_list }} {{ 'a,b' | split: ',' | format_list: 'or' }}", "a, b y c a o b"],
  ["en", "{{ 1 | pluralize: 'item', 'items' }} {{ 1000 | pluralize: 'one', '%{count} items' }}", "item 1,000 items"],
  ["en", "{{ 0 | pluralize: zero: 'none', other: 'some' }} {{ list | pluralize: 'a', 'b' }}", "none b"],
  ["pl", "{% for i in (1..5) %}{{ i | pluralize: one: 'a', few: 'b', other: 'c' }}{% endfor %}", "abbbc"],
])("in %s: %s", (locale, source, text) => {
  expect(render(source, data, { locale, timeZone: "Asia/Tokyo" }).replace(/\s/g, " ")).toBe(text);
});

test("reports what it reads and embeds", () => {
  const template = liquid.compile(
    '{% assign t = total | plus: tax %}{{ t }}\n{% for i in items limit: max %}{{ i[key] }}{{ forloop.index }}{% endfor %}\n{{ "logo.png" | embed }}{{ content }}{{ total }}',
  );
  expect(template.variables.map(({ name, line, column }) => `${name} ${line}:${column}`)).toEqual([
    "total 1:15",
    "tax 1:29",
    "items 2:13",
    "max 2:26",
    "key 2:37",
  ]);
  expect(template).toMatchObject({ images: ["logo.png"], usesSlot: true });
  expect(render('{{ "logo.png" | embed }}')).toBe("cid:logo");
});

test.each([
  ["a\n {{ v | upcase | nope }}", '2:18 There is no filter named "nope".'],
  ["{% if v %}\n{% cycle v | nope %}{% endif %}", '2:1 There is no filter named "nope".'],
  ["{{ v | constructor }}", '1:8 There is no filter named "constructor".'],
  ["\n{% nope %}", '2:1 There is no tag named "nope".'],
  ["{% if v %}{% endfor %}", '1:11 The tag "endfor" does not belong to an open block.'],
  ["a {% if v %}", '1:3 The tag "{% if v %}" is never closed.'],
  ["a\n{{ v", '2:1 The tag "{{ v" is never closed.'],
])("refuses to compile %j", (source, error) => {
  expect(outcome(() => liquid.compile(source))).toEqual({ error });
});

test.each([
  ["\n {{ 'x.png' | embed }}", "2:2 There is no image named x.png."],
  ["{{ 1 | format_currency: 'euro' }}", '1:1 "euro" is not a currency. Use a three-letter code such as "USD".'],
  ["{{ 0 | format_date: 'long', 'Mars' }}", '1:1 "Mars" is not a time zone. Write it like "Europe/Lisbon".'],
])("fails to render %j", (source, error) => {
  expect(outcome(() => render(source))).toEqual({ error });
});

test.each([
  ["{{ }}", "A value is missing here"],
  ["{% if %}{% endif %}", "A value is missing here"],
  ["{{ $name }}", "change the language to Blade"],
  ["{{{ name }}}", "Use two braces"],
  ["{{#if a}}", "{% if name %}"],
  ["{{ a | default: “x” }}", "straight quotes"],
  ["{{ a | truncate(3) }}", "Put a colon"],
  ["{{ first name }}", "a name has a space in it"],
  ["{% if a == %}{% endif %}", "A value or an operator is missing"],
  ["{% if a && b %}{% endif %}", 'join conditions with "and"'],
  ["{% if a || b %}{% endif %}", 'write "or"'],
  ["{% if !a %}{% endif %}", "{% unless name %}"],
  ["{% if (a) %}{% endif %}", "only for ranges"],
  ["{% if a %}{% else if b %}{% endif %}", 'Write "elsif"'],
  ["{% if a %}{% elseif b %}{% endif %}", 'Write "elsif"'],
  ["{% for x of xs %}{% endfor %}", "{% for item in items %}"],
  ["{% assign x %}", '{% assign name = "value" %}'],
  ["{{ a | append }}", 'name | append: "text"'],
  ["{{ 1 | divided_by: 0 }}", "divided by zero"],
  ["{{ 1 | modulo: none }}", "divided by zero"],
])("says how to mend %s", (source, advice) => {
  expect(outcome(() => render(source)).error).toContain(advice);
});

test.each([
  ["19.9 | times: 3", "59.7"],
  ["1.1 | plus: '2.2'", "3.3"],
  ["100.1 | minus: 100", "0.1"],
  ["0.3 | divided_by: 0.1", "3"],
  ["7 | divided_by: 2", "3.5"],
  ["5.3 | modulo: 2", "1.3"],
  ["lines | sum: 'price'", "0.3"],
  ["lines | map: 'price' | sum", "0.3"],
  ["none | sum | plus: none", "0"],
  ["tiny | times: 3", "3e-8"],
  ["9007199254740990 | plus: 1", "9007199254740991"],
  ["not none and 1 < 2", "true"],
])("calculates %s as on paper", (code, text) => {
  expect(render(`{{ ${code} }}`, { lines: [{ price: 0.1 }, { price: 0.2 }, {}], tiny: 1e-8 })).toBe(text);
});

test("reads own properties only, and leaves the data as it was", () => {
  const own = { a: { constructor: "Acme" }, count: 1 };
  expect(render("{{ a.constructor }}{{ a.toString }}{{ valueOf }}{% increment count %}", own)).toBe("Acme1");
  expect(own.count).toBe(1);
});

test("the vocabulary lists every filter and tag", () => {
  const filters = Object.keys(sandbox.filters).filter((name) => !name.startsWith("_"));
  expect(liquidFilters.map(({ name }) => name).sort()).toEqual(filters.sort());
  const openers = liquidTags.map(({ name }) => name).filter((name) => !/^(end|els|when)/.test(name));
  expect(openers.sort()).toEqual(Object.keys(sandbox.tags).sort());
});
