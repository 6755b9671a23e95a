import { describe, expect, test } from "vitest";
import { outcome, renderer } from "@/testing/templates/render";
import { engines } from "./engines";
import { limits } from "./limits";

const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const data = { a: { b: 1 }, list: [1], big: "x".repeat(1_000_000), deep: JSON.parse(nested("[", "", "]", 500)) };

const steps = /500,000 steps/;
const size = /5,000,000 characters/;
const sizeOrWork = /50?,000,000 characters/;
const depth = /100 levels deep/;
const files = /cannot read files/;
const internal = /cannot read "(constructor|__proto__)"/;

const runaways = {
  liquid: [
    ["nested loops", "{% for i in (1..9999) %}{% for j in (1..9999) %}{% endfor %}{% endfor %}", steps],
    ["a long range", "{% for i in (1..9999999999) %}{% endfor %}", size],
    [
      "a range that cannot be counted",
      "{% for i in (100000000000000000..100000000000000016) %}{% endfor %}",
      /15 digits/,
    ],
    ["a range in a filter's expression", "{{ list | where_exp: 'i', '(1..2) contains i' }}", /cannot hold a range/],
    ["huge output", "{% for i in (1..9) %}{{ big }}{% endfor %}", size],
    [
      "doubling by append",
      "{% assign s = 'x' %}{% for i in (1..99) %}{% assign s = s | append: s %}{% endfor %}",
      size,
    ],
    ["doubling by capture", "{% for i in (1..99) %}{% capture s %}x{{ s }}{{ s }}{% endcapture %}{% endfor %}", size],
    ["doubling a list", "{% for i in (1..99) %}{% assign list = list | push: list %}{% endfor %}{{ list }}", size],
    ["replacing", "{{ big | replace: 'x', big }}", size],
    ["padding", "{{ 0 | date: '%999999999d' }}", size],
    ["searching in a loop", "{% for i in (1..9999) %}{% if big contains 'y' %}{% endif %}{% endfor %}", sizeOrWork],
    ["comparing in a loop", "{% for i in (1..9999) %}{% if big == blank %}{% endif %}{% endfor %}", sizeOrWork],
    ["a slow search", "{% assign n = big | slice: 0, 99999 %}{{ big | split: n }}", sizeOrWork],
    [
      "copying in a loop",
      "{% assign r = (1..200000) %}{% for i in r %}{% for j in r reversed limit: 1 %}{% endfor %}{% endfor %}",
      sizeOrWork,
    ],
    [
      "many cases in a loop",
      `{% for i in (1..999) %}{% case 1 %}{% when ${"0,".repeat(999)}0 %}{% endcase %}{% endfor %}`,
      steps,
    ],
    ["nested blocks", nested("{% if a %}", "", "{% endif %}", 200), depth],
    ["nested look-ups", `{{ ${nested("a[", "0", "]", 6000)} }}`, depth],
    ["nested data", "{{ deep }}", depth],
    ...["include", "render", "layout"].map((tag) => [tag, `{% ${tag} 'package.json' %}`, files]),
    ["constructor", "{{ a.constructor }}", internal],
    ["a loop's prototype", "{% for i in list %}{{ forloop['__proto__'] }}{% endfor %}", internal],
    ["constructor through a filter", "{{ list | map: 'constructor' }}", internal],
    ["too many tags", "{{ a }}".repeat(limits.tags + 1), /10,000 tags/],
    ["a long tag", `{{ '${"x".repeat(limits.expressionLength)}' }}`, /20,000 characters/],
    ["too much code", `{{ '${"x".repeat(9999)}' }}`.repeat(21), /200,000 characters/],
    ["a long source", "x".repeat(limits.sourceLength + 1), /1,000,000 characters/],
  ],
  blade: [
    ["an endless while", "@while (true) @endwhile", steps],
    ["an endless for", "@for (;;) @continue @endfor", steps],
    ["endless dates", "@while (now()->translatedFormat('l F')) @endwhile", steps],
    ["a long range", "{{ count(range(1, 9999999999)) }}", size],
    ["huge output", "@while (true) {{ $big }} @endwhile", size],
    ["str_repeat", "{{ str_repeat('x', 9999999999) }}", size],
    ["str_pad", "{{ str_pad('x', 9999999999) }}", size],
    ["sprintf", "{{ sprintf('%9999999999d', 1) }}", size],
    ["number_format", "{{ number_format(1, 9999999999) }}", /50 decimals/],
    ["replacing", "{{ str_replace('x', $big, $big) }}", size],
    ["joining", "{{ implode($big, range(1, 999)) }}", size],
    ["doubling", "@for ($s = 'x'; ; $s .= $s) @endfor", size],
    ["doubling by interpolation", '@for ($s = 1; ; $s = "$s$s") @endfor', size],
    ["doubling an array", "@for (; ; $list = [$list, $list]) @endfor", size],
    ["doubling by merge", "@for (; ; $list = array_merge($list, $list)) @endfor", size],
    ["searching in a loop", "@while (!str_contains($big, 'y')) @endwhile", sizeOrWork],
    [
      "a function that calls itself",
      "{{ ($f = data_get([], 0, fn ($g) => array_map($g, [$g]))) ? array_map($f, [$f]) : 0 }}",
      depth,
    ],
    ["a slow search", "{{ strpos($big, substr($big, 0, 99999)) }}", sizeOrWork],
    ["nested blocks", nested("@if (1) ", "", "@endif ", 200), depth],
    ["nested expressions", `{{ ${nested("[", "1", "]", 9000)} }}`, depth],
    ["nested arrays", "@for (; ; $list = [$list]) @endfor", depth],
    ["nested data", "{{ count($deep) }}", depth],
    ["@include", "@include('package.json')", files],
    ["include", "{{ include 'package.json' }}", files],
    ["file_get_contents", "{{ file_get_contents('package.json') }}", files],
    ["constructor", "{{ $a->constructor }}", internal],
    ["__proto__", "{{ $a['__proto__'] ?? '' }}", internal],
    ["constructor as a variable", "{{ $constructor }}", /Undefined variable/],
    ["constructor as a function", "{{ constructor() }}", /not available/],
    ["constructor as a method", "{{ $a->constructor() }}", /not available/],
    ["too much code", `{{ '${"x".repeat(9999)}' }}`.repeat(21), /200,000 characters/],
    ["too many tags", "{{ 1 }}".repeat(limits.tags + 1), /10,000 tags/],
    ["a long tag", `{{ '${"x".repeat(limits.expressionLength)}' }}`, /20,000 characters/],
    ["a long source", "x".repeat(limits.sourceLength + 1), /1,000,000 characters/],
  ],
};

const invoices = {
  liquid: `{% for item in items %}<tr class="{% cycle 'a', 'b' %}"><td>{{ forloop.index }} of {{ items.size }}</td>
    <td>{{ item.title | truncate: 40 }}</td><td>{{ item.at | format_date }}</td>
    <td>{% if item.price > 0 and items != empty %}{{ item.price | times: item.qty | format_currency: "EUR" }}{% endif %}</td></tr>{% endfor %}`,
  blade: `@foreach ($items as $item)<tr @class(['a' => $loop->odd])><td>{{ $loop->iteration }} of {{ count($items) }}</td>
    <td>{{ Str::limit($item->title, 40) }}</td><td>{{ $item->at->translatedFormat('j F Y') }}</td>
    <td>@if ($item->price > 0){{ Number::currency($item->price * $item->qty, 'EUR') }}@endif</td></tr>@endforeach`,
};

describe.each(["liquid", "blade"])("%s", (name) => {
  const render = renderer(engines[name]);

  test.each(runaways[name])("stops at %s", (_, source, message) => {
    expect(outcome(() => render(source, data)).error).toMatch(message);
  });

  test("has room for an invoice of 3,000 lines", () => {
    const item = { title: "A made-up product with a long name", at: "2026-03-05T10:00:00Z", price: 1.5, qty: 2 };
    const html = render(invoices[name], { items: Array.from({ length: 3000 }, () => ({ ...item })) });
    expect(html.match(/€3\.00/g)).toHaveLength(3000);
  });
});
