import { type Context, filters, type Liquid, type Token } from "liquidjs";

export interface FilterCall {
  context: Context;
  token: { args: (Token | unknown[])[] };
  liquid: Liquid;
}

export type Filter = (this: FilterCall, input: unknown, ...args: unknown[]) => unknown;

export const builtInFilters = Object.fromEntries(
  Object.entries(filters).map(([name, filter]) => [name, typeof filter === "function" ? filter : filter.handler]),
) as unknown as Record<string, Filter>;

export function callBuiltIn(name: string, call: FilterCall, input: unknown, ...args: unknown[]): unknown {
  return builtInFilters[name]?.call(call, input, ...args);
}
