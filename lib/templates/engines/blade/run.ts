import { Budget, Output } from "../budget";
import type { RenderContext } from "../engine";
import { fromData, Html, type Value } from "./php/values";

export const slotName = "slot";

/** The state of one render. */
export class Run {
  readonly budget = new Budget();
  readonly output = new Output();
  /** Assigned variables, and data that has been read. */
  readonly variables = new Map<string, Value | undefined>();
  /** The `@once` blocks that have been printed. */
  readonly printed = new Set<unknown>();
  readonly now = Date.now();
  /** The offset that an error is reported at. */
  at = 0;
  /** The innermost `$loop`. */
  loop: Map<string, Value> | null = null;
  closureDepth = 0;

  constructor(readonly context: RenderContext) {
    if (context.slot !== undefined) this.variables.set(slotName, new Html(context.slot));
  }

  step(at: number): void {
    this.at = at;
    this.budget.step();
  }

  read(name: string): Value | undefined {
    let value = this.variables.get(name);
    if (value === undefined && Object.hasOwn(this.context.data, name)) {
      value = fromData(this.context.data[name]);
      this.variables.set(name, value);
    }
    return value;
  }
}

export type Evaluate = (run: Run) => Value;
