import { type Template, type Token, TypeGuards, toValueSync, Value } from "liquidjs";
import { limits } from "../limits";
import { quote, type Source, tooDeep } from "../source";
import type { Range } from "./ranges";
import { sandbox } from "./sandbox";
import { incompleteExpression } from "./wording";

interface Filtered {
  initial: { postfix: Token[] };
  filters: { name: string; args: unknown[] }[];
}

export function unknownFilter(name: string): string {
  return `There is no filter named ${quote(name)}.`;
}

/** liquidjs passes over a spare or missing operand, so `{{ first name }}` would quietly print nothing. */
function isComplete(postfix: Token[]): boolean {
  let values = 0;
  for (const token of postfix) {
    if (!TypeGuards.isOperatorToken(token)) values++;
    else if (token.operator !== "not") values--;
    if (values < 1) return false;
  }
  return values === 1;
}

/** Finds what a template reads and embeds. liquidjs's own analysis rescans the source for every variable. */
export class Inspection {
  readonly reads = new Map<string, number>();
  readonly images = new Set<string>();
  readonly ranges: Range[] = [];
  private readonly assigned = new Set<string>();

  constructor(
    private readonly source: Source,
    templates: Template[],
  ) {
    for (const template of templates) this.visit(template, []);
  }

  private visit(template: Template, locals: string[]): void {
    const at = template.token.begin;
    for (const argument of template.arguments?.() ?? []) this.expression(argument, locals, at, 0);
    const inner = [...locals, ...(template.blockScope?.() ?? [])];
    if (template.children) for (const child of toValueSync(template.children(false, true))) this.visit(child, inner);
    for (const name of template.localScope?.() ?? []) this.assigned.add(name.content);
  }

  private expression(node: unknown, locals: string[], tagAt: number, depth: number): void {
    if (depth > limits.depth) throw this.source.error(tooDeep, tagAt);
    const descend = (child: unknown): void => this.expression(child, locals, tagAt, depth + 1);
    if (node instanceof Value || TypeGuards.isFilteredValueToken(node)) {
      const { initial, filters } = node as Filtered;
      const [first] = initial.postfix;
      if (first && !isComplete(initial.postfix)) throw this.source.error(incompleteExpression, tagAt);
      if (filters[0]?.name === "embed" && TypeGuards.isQuotedToken(first)) this.images.add(first.content);
      initial.postfix.forEach(descend);
      for (const { name, args } of filters) {
        // Parsing has checked every filter but those in a `cycle`.
        if (!(node instanceof Value) && !sandbox.filters[name]) throw this.source.error(unknownFilter(name), tagAt);
        for (const arg of args) descend(Array.isArray(arg) ? arg[1] : arg);
      }
    } else if (TypeGuards.isRangeToken(node)) {
      this.ranges.push(node);
      descend(node.lhs);
      descend(node.rhs);
    } else if (TypeGuards.isPropertyAccessToken(node)) {
      const [root] = node.props;
      if (node.variable) descend(node.variable);
      else if (TypeGuards.isWordToken(root) || TypeGuards.isQuotedToken(root)) {
        const name = root.content;
        const isKnown = locals.includes(name) || this.assigned.has(name) || this.reads.has(name);
        // `offset: continue` is a keyword of loops.
        if (!isKnown && name !== "continue") this.reads.set(name, root.input === this.source.text ? root.begin : tagAt);
      }
      node.props.forEach(descend);
    }
  }
}
