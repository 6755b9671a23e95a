import { expect, test } from "vitest";
import { detectEngine } from "./detect";

test.each([
  ["blade", "Welcome, {{ $name }}!"],
  ["blade", "<body>{!! $slot !!}</body>"],
  ["blade", "© {{ date('Y') }}"],
  ["blade", "{{ \\Carbon\\Carbon::now() }}"],
  ["blade", "{{ 'Hi ' . $name }}"],
  ["blade", "@if (true) a @endif"],
  ["blade", "{{-- note --}} @{{ name }}"],
  ["blade", "@verbatim {{ a }} {{ b }} {{ c }} @endverbatim"],
  ["liquid", "Welcome, {{ name }}!"],
  ["liquid", 'US$ {{ total }} {{ total | prepend: "$a" }}'],
  ["liquid", "{% if a %}{{ a }}{% endif %} Blade writes {{ $a }}"],
  ["liquid", "<style>@media (min-width: 1px) { a { b: c }}</style> help@if.example.com"],
  ["liquid", ""],
])("%s: %s", (engine, source) => {
  expect(detectEngine(["A plain subject", source])).toBe(engine);
});
