import { CaptureTag, type Context, defaultOperators, type Emitter, Liquid, type Operators } from "liquidjs";
import { Output } from "../budget";
import { builtInFilters, type Filter, type FilterCall } from "./filter";
import { htmlFilters } from "./html-filters";
import { localeFilters } from "./locale-filters";
import { toHtml, toText } from "./markup";
import { checkRangeEnd, rangeEndFilter, refuseRange } from "./ranges";
import { scopeOf } from "./scope";

export const fileTags = ["include", "render", "layout", "block"];

export class BoundedEmitter extends Output implements Emitter {
  override write(value: unknown): void {
    super.write(toText(value));
  }
}

/** What is captured has been escaped already. */
class MarkupCaptureTag extends CaptureTag {
  override *render(context: Context): Generator<unknown, void, string> {
    const scope = scopeOf(context);
    const captured = new BoundedEmitter();
    yield this.liquid.renderer.renderTemplates(this.templates, context, captured);
    scope.budget.reserve(captured.buffer.length);
    Object.assign(context.bottom(), { [this.variable]: scope.markup(captured.buffer) });
  }
}

/** These take no longer on a large value than on a small one. */
const cheapFilters = new Set(["size", "first", "last", "default"]);
const growingFilters = new Set(["push", "unshift", "concat"]);

function metered(name: string, filter: Filter): Filter {
  return function* (input, ...args): Generator<unknown, unknown, unknown> {
    const { budget } = scopeOf(this.context);
    budget.step();
    const isShallow = Array.isArray(input) && (cheapFilters.has(name) || growingFilters.has(name));
    if (!isShallow) budget.read(input);
    budget.read(args);
    if (name.endsWith("_exp")) refuseRange(toText(args[1]));
    const result = yield filter.call(this, input, ...args);
    budget.keep(result);
    return result;
  };
}

const meteredOperators = Object.fromEntries(
  Object.entries(defaultOperators).map(([name, operator]) => [
    name,
    (...args: unknown[]): unknown => {
      const { budget } = scopeOf(args.at(-1) as Context);
      const [left = 0, right = 0] = args.slice(0, -1).map((operand) => budget.sizeOf(operand));
      budget.step();
      if (!["and", "or", "not"].includes(name)) budget.spend(left && right ? left + right : 0);
      return (operator as (...args: unknown[]) => unknown)(...args);
    },
  ]),
) as Operators;

function print(this: FilterCall, value: unknown): string {
  const { render, budget } = scopeOf(this.context);
  budget.read(value);
  return render.escape ? toHtml(value) : toText(value);
}

function createSandbox(): Liquid {
  const sandbox = new Liquid({
    strictFilters: true,
    ownPropertyOnly: true,
    operators: meteredOperators,
    outputEscape: print,
    // An empty set of files in place of the disk.
    templates: {},
  });
  for (const name of fileTags) delete sandbox.tags[name];
  sandbox.registerTag("capture", MarkupCaptureTag);
  for (const [name, filter] of Object.entries({ ...builtInFilters, ...htmlFilters, ...localeFilters })) {
    sandbox.registerFilter(name, metered(name, filter));
  }
  sandbox.registerFilter(rangeEndFilter, checkRangeEnd);
  return sandbox;
}

export const sandbox = createSandbox();
