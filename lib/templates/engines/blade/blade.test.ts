import { expect, test } from "vitest";
import { outcome, renderer } from "@/testing/templates/render";
import { blade } from "./blade";

const render = renderer(blade);
const data = { v: 'A&"b', yes: true, no: false, user: { name: "Bo" }, list: [1, 2] };

test.each([
  [
    "<input @checked($yes) @selected($no) @disabled(1) @readonly($list) @required(null)>",
    "<input checked  disabled readonly >",
  ],
  ["@style(['color: red', 'a: b;' => $yes, 'c: d' => $no]) @bool($no)", 'style="color: red; a: b;" false'],
  [
    "{{ Arr::join(['a', 'b', 'c'], ', ', ' and ') }} {{ Str::squish(' a   b ') }} {{ str('A')->lcfirst() }}",
    "a, b and c a b a",
  ],
  ["{{ Str::limit('The quick brown', 12, preserveWords: true) }}", "The quick..."],
  [
    "{{ Number::format(1234.5) }} {{ Number::format(2.5, 0) }} {{ Number::format(1.239, maxPrecision: 2) }}",
    "1,234.5 2 1.24",
  ],
  [
    "{{ Number::currency(5) }} {{ Number::currency(5, in: 'EUR', locale: 'de') }} {{ Number::percentage(12.34, 1) }}",
    "$5.00 5,00\u00a0€ 12.3%",
  ],
  [
    "{{ Number::abbreviate(12300) }} {{ Number::forHumans(1500000, 1) }} {{ Number::fileSize(2048) }}",
    "12K 1.5 million 2 KB",
  ],
  ["{{ Number::ordinal(22) }} {{ Number::ordinal(11) }} {{ Number::clamp(9, 1, 5) }}", "22nd 11th 5"],
])("what is newer than Laravel 8: %s", (source, html) => {
  expect(render(source, data)).toBe(html);
});

test.each([
  ["@class([$v])", 'class="A&amp;&quot;b"'],
  ["{{ $user->name }} {{ $user['name'] }} {{ $list->count() }} {{ $v->lower() }}", "Bo Bo 2 a&amp;&quot;b"],
  ["{{ strtoupper('é') }} {{ ucfirst('élan') }}", "É Élan"],
  ["@json(['a' => '<', 'b' => 2])", '{"a":"\\u003C","b":2}'],
  ["@if ($v != ')') a @endif", "a "],
  ["@media screen and @example too", "@media screen and @example too"],
])("differs from Laravel on purpose: %s", (source, html) => {
  expect(render(source, data)).toBe(html);
});

test("follows the email's locale", () => {
  const source = "{{ Number::currency(1234.5, 'BRL') }} {{ Number::format(0.5) }} {{ app()->getLocale() }}";
  expect(render(source, {}, { locale: "pt-BR" })).toBe("R$\u00a01.234,50 0,5 pt_BR");
});

test("escapes in HTML only, and never a layout's slot", () => {
  expect(render("{{ $v }}", data, { escape: false })).toBe('A&"b');
  expect(render("{{ $slot }}{!! $slot !!}", { slot: "data" }, { slot: "<p>&amp;" })).toBe("<p>&amp;<p>&amp;");
  expect(render("{{ $slot }}", { slot: "<p>" })).toBe("&lt;p&gt;");
});

test.each(["'logo.png'", "public_path('img/logo.png')", "public_path() . '/img/logo.png'", "'../../logo.png'"])(
  "embeds %s by its file name",
  (path) => {
    const source = `{{ $message->embed(${path}) }}`;
    expect(render(source)).toBe("cid:logo");
    expect(blade.compile(source)).toMatchObject({ images: ["logo.png"], variables: [] });
  },
);

test("reports the data that it reads", () => {
  const template = blade.compile(
    [
      "{{-- $hidden --}}{{ $a + $b * $a }} {{ $slot }}",
      '@foreach ($items as $k => $item) {{ $loop->index }} {{ "$k $c" }} @endforeach',
      "@for ($i = 0; $i < $max; $i++) {{ $d->map(fn ($x) => $x . $e) }} @endfor {{ $message }}",
    ].join("\r\n"),
  );
  expect(template.variables.map(({ name, line, column }) => `${name} ${line}:${column}`).join(", ")).toBe(
    "a 1:21, b 1:26, items 2:11, c 2:60, max 3:20, d 3:35, e 3:59, message 3:77",
  );
  expect(template.usesSlot).toBe(true);
});

test("one render leaves nothing behind for the next", () => {
  const template = blade.compile("@once a @endonce{{ ++$n }}");
  const context = { data: { n: 1 }, locale: "en", timeZone: "UTC", escape: true, embed: String };
  expect([template.render(context), template.render(context)]).toEqual(["a 2", "a 2"]);
});

test.each([
  ["a\n  @php $a = 1; @endphp", /^2:3 @php is not available.*pass it as data/],
  ["a <?php echo 1 ?>", /^1:3 PHP code cannot run/],
  ["<?= 1 ?>", /^1:1 PHP code cannot run/],
  ["{{-- a\nb --}} {{ 1 + nope(1) }}", /^2:15 The function "nope" is not available/],
  ["@if (false) {{ route('home') }} @endif", /^1:16 .*Pass the link as data/],
  ["{{ App\\Models\\User::find(1) }}", /^1:4 The function .*User::find/],
  ["{{ new SplStack }}", /^1:4 The function "new SplStack"/],
  ["{{ $user->fullName() }}", /^1:11 The method "fullName" is not available/],
  ["{{ $f() }}", /^1:4 This kind of PHP/],
  ["{{ `ls` }}", /^1:\d This kind of PHP/],
  ["{{ eval('1') }}", /^1:4 This kind of PHP/],
  ["{{ $$v }}", /^1:4 Expected a plain variable/],
  ["{{ name }}", /^1:4 There is no constant named "name". A variable starts with \$/],
  ["{{ strtoupper() }}", /^1:4 Wrong number of arguments. Call it as strtoupper\(string\)/],
  ["{{ __('mail.welcome') }}", /^1:4 "mail.welcome" looks like a key of a language file/],
  ["@extends('layout')", /^1:1 @extends is not available. Put shared markup in a layout/],
  ["\n<x-mail::button>", /^2:1 Components are not available/],
  ["@component('mail::message')", /^1:1 .*Components are not available/],
  ["Pay @money($total)", /^1:5 There is no directive named "@money"/],
  ["a\n@if ($v)", /^2:1 This @if is never closed with @endif/],
  ["@if ($v) @endforeach", /^1:10 This @endforeach does not belong/],
  ["@if ($v) @else @else @endif", /^1:16 This @else does not belong/],
  ["@if", /^1:1 @if needs an expression/],
  ["@if ($v", /^1:1 A parenthesis or quote/],
  ["@break", /^1:1 This @break has no loop/],
  ["a {{ $v", /^1:3 This is never closed with }}/],
  ["{{ $v +\n * 2 }}", /^2:2 This is not a valid PHP expression: "\*" is unexpected/],
  ["{{ $v + }}", /^1:9 This is not a valid PHP expression: it ends too soon/],
  ["{{ match ($v) {, 1 => 2 } }}", /^1:4 This match has a comma before its first arm/],
])("refuses to compile %j", (source, error) => {
  expect(outcome(() => blade.compile(source)).error).toMatch(error);
});

test.each([
  ["a\n{{ $v . $nope }}", "2:9 Undefined variable $nope."],
  ["{{ $user->age }}", '1:4 Undefined property "age". Use ?? to give it a default.'],
  ["{{ 1 + $v * 2 }}", '1:8 Expected a number, but this is "A&"b".'],
  ["{{ $v->format('Y') }}", '1:4 Expected a date such as "2026-03-05T14:30:00Z", but this is "A&"b".'],
  ["{{ array_map('trim', $list) }}", "1:4 Expected a function such as fn ($item) => …, but this is a string."],
  ["{{ $message->embed('x.png') }}", "1:4 There is no image named x.png."],
])("fails to render %j", (source, error) => {
  expect(outcome(() => render(source, data))).toEqual({ error });
});
