import type { TemplateEngine } from "../types";
import type { ContentInput } from "../validation";

function layoutWith(subject: string, slot: string): string {
  return `<!DOCTYPE html>
<html>
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${subject}</title>
  <style>
    body { margin: 0; background-color: #ffffff; }
    td { padding: 24px; font-family: Helvetica, Arial, sans-serif; font-size: 16px; line-height: 24px; color: #222222; }
  </style>
</head>
<body>
  <table role="presentation" width="100%" cellpadding="0" cellspacing="0">
    <tr>
      <td>${slot}</td>
    </tr>
  </table>
</body>
</html>
`;
}

export const blankLayouts: Record<TemplateEngine, string> = {
  liquid: layoutWith("{{ subject }}", "{{ content }}"),
  blade: layoutWith("{{ $subject }}", "{!! $slot !!}"),
};

/** The least that can be saved, with one variable to show how they are written. */
export function blankContent(engine: TemplateEngine, locale = "en"): ContentInput {
  const greeting = `Hello, {{ ${engine === "blade" ? "$" : ""}name }}`;
  return {
    engine,
    translations: { [locale]: { subject: greeting, html: `<h1>${greeting}</h1>\n<p>Write your email here.</p>\n` } },
    variables: [{ name: "name", type: "string", example: "Alex" }],
  };
}
