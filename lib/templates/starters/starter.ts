import type { TemplateVariable, Translation } from "../types";

export interface Starter {
  key: string;
  name: string;
  /** For an email that holds a secret, which whoever reads the log could use. */
  sensitive?: boolean;
  variables: TemplateVariable[];
  translations: Record<"en" | "pt-BR", Omit<Translation, "text">>;
}

/** The layout shows the product's name, and every starter greets its reader. */
export const commonVariables: TemplateVariable[] = [
  { name: "name", type: "string", example: "Alex", required: true },
  { name: "product", type: "string", example: "Example", required: true },
];
