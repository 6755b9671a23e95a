import { type Engine, type EngineName, TemplateError } from "./engine";
import { liquid } from "./liquid/liquid";

const blade: Engine = {
  compile(): never {
    throw new TemplateError("Blade is not available yet.");
  },
};

export const engines: Record<EngineName, Engine> = { liquid, blade };
