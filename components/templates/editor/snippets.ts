import type { TemplateEngine, TemplateVariable, VariableType } from "@/lib/templates/types";
import { escapeSnippet } from "../monaco/suggestions";

/** In Monaco's snippet syntax, where Tab moves from one numbered stop to the next. */
export interface Snippet {
  label: string;
  snippet: string;
  isHtml?: boolean;
}

const stop = (number: number, text: string): string => `\${${number}:${text}}`;
const selection = (number: number, fallback: string): string => stop(number, `\${TM_SELECTED_TEXT:${fallback}}`);

function condition(engine: TemplateEngine): string {
  const body = selection(2, "Shown only when it is true");
  return engine === "blade"
    ? `@if (\\$${stop(1, "name")})\n\t${body}\n@endif`
    : `{% if ${stop(1, "name")} %}\n\t${body}\n{% endif %}`;
}

function loop(engine: TemplateEngine, list: string): string {
  return engine === "blade"
    ? `@foreach (\\$${list} as \\$item)\n\t{{ \\$item$0 }}\n@endforeach`
    : `{% for item in ${list} %}\n\t{{ item$0 }}\n{% endfor %}`;
}

const echoes: Record<TemplateEngine, (name: string, type: VariableType) => string> = {
  liquid: (name, type) => `{{ ${name}${type === "date" ? " | format_date" : ""} }}`,
  blade: (name, type) =>
    type === "date" ? `{{ \\Carbon\\Carbon::parse($${name})->isoFormat('LL') }}` : `{{ $${name} }}`,
};

export function variableSnippet(engine: TemplateEngine, { name, type }: TemplateVariable): string {
  return type === "array" ? loop(engine, name) : escapeSnippet(echoes[engine](name, type));
}

export function imageSnippet(name: string): string {
  return `<img src="cid:${name}" alt="${stop(1, "What the image shows")}" style="max-width: 100%">`;
}

export function blockSnippets(engine: TemplateEngine): Snippet[] {
  return [
    { label: "Heading", isHtml: true, snippet: `<h2>${selection(1, "Heading")}</h2>` },
    { label: "Paragraph", isHtml: true, snippet: `<p>${selection(1, "Text")}</p>` },
    { label: "Bold text", isHtml: true, snippet: `<strong>${selection(1, "Text")}</strong>` },
    { label: "Link", isHtml: true, snippet: `<a href="${stop(1, "https://")}">${selection(2, "Text")}</a>` },
    { label: "Only if…", snippet: condition(engine) },
    { label: "For each item…", snippet: loop(engine, stop(1, "items")) },
  ];
}
