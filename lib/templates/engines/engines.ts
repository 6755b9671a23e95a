import { blade } from "./blade/blade";
import type { Engine, EngineName } from "./engine";
import { liquid } from "./liquid/liquid";

export const engines: Record<EngineName, Engine> = { liquid, blade };
