import type { TemplateData, TemplateVariable, VariableType } from "./types";

/** Every source can use these. `subject` is the rendered subject, for a layout's title. The sender's own values win. */
export const builtInVariables = ["locale", "direction", "subject"] as const;

const placeholders: Record<VariableType, (name: string) => unknown> = {
  string: (name) => `[${name}]`,
  number: () => 1,
  boolean: () => true,
  date: () => "2030-01-15T09:30:00Z",
  url: () => "https://example.com/",
  array: () => [],
  object: () => ({}),
};

/** Each variable's example, or a placeholder of its type. */
export function sampleData(variables: TemplateVariable[]): TemplateData {
  return Object.fromEntries(variables.map(({ name, type, example }) => [name, example ?? placeholders[type](name)]));
}

/** Null counts as missing; an empty text, 0 and false do not. */
export function missingVariables(variables: TemplateVariable[], data: TemplateData): string[] {
  return variables
    .filter(({ name, required }) => required && (!Object.hasOwn(data, name) || (data[name] ?? null) === null))
    .map(({ name }) => name);
}
