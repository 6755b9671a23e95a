import type { Starter } from "./starter";

/** Only what the starters use. A test renders both spellings and compares them. */
const rewrites: [liquid: RegExp, blade: string][] = [
  [/\{%- assign minutes = .*? %\}\n/g, "\n"],
  [
    /\{\{ minutes \| pluralize: "%\{count\}(.+?)", "%\{count\}(.+?)" \}\}/g,
    "{{ trans_choice(':count$1|:count$2', $$expires_in_minutes ?? 60) }}",
  ],
  [/\{\{ (\S+) \| format_date \}\}/g, "{{ \\Carbon\\Carbon::parse($$$1)->isoFormat('LL') }}"],
  [/\{\{ (\S+) \| format_number \}\}/g, "{{ Number::format($$$1) }}"],
  [/\{\{ (\S+) \| format_currency: (\w+) \}\}/g, "{{ Number::currency($$$1, $$$2) }}"],
  [/\{\{ ([\w.]+) \}\}/g, "{{ $$$1 }}"],
  [/\{%-? for (\w+) in (\w+) -?%\}/g, "@foreach ($$$2 as $$$1)"],
  [/\{%-? endfor -?%\}/g, "@endforeach"],
  [/\{%-? if (.+?) -?%\}/g, "@if ($$$1)"],
  [/\{%-? endif -?%\}/g, "@endif"],
  [/\$item\.(\w+)/g, "$$item['$1']"],
];

function rewrite(liquid: string): string {
  return rewrites.reduce((source, [pattern, blade]) => source.replace(pattern, blade), liquid);
}

export function translationsInBlade({ translations }: Starter): Record<string, { subject: string; html: string }> {
  return Object.fromEntries(
    Object.entries(translations).map(([locale, { subject, html }]) => [
      locale,
      { subject: rewrite(subject), html: rewrite(html) },
    ]),
  );
}
