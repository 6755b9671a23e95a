import { Fault } from "../source";
import { missing } from "./access";
import type { Expressions } from "./expression";
import { toArray, toKey } from "./php/convert";
import type { Node } from "./php/syntax";
import { describe, isTruthy, type Value } from "./php/values";
import type { Evaluate, Run } from "./run";
import { endsLoop, type Jump, outward, type Statement } from "./statement";

type Bind = (run: Run, value: Value) => void;

/** `$item`, or a pattern such as `[$name, $price]`. Adds the names that it sets to `names`. */
function compileTarget(expressions: Expressions, node: Node, names: string[]): Bind {
  if (node.kind !== "list" && node.kind !== "array") {
    const name = expressions.variableName(node);
    names.push(name);
    return (run, value) => run.variables.set(name, value);
  }
  const parts = node.items.flatMap((item, index) =>
    item.kind === "entry"
      ? {
          key: item.key ? expressions.compile(item.key) : () => BigInt(index),
          bind: compileTarget(expressions, item.value, names),
        }
      : [],
  );
  return (run, value) => {
    for (const { key, bind } of parts) {
      run.budget.step();
      const name = toKey(key(run));
      const item = toArray(value).get(name);
      if (item === undefined) throw missing(value, name, false);
      bind(run, item);
    }
  };
}

export interface EachHead {
  items: Evaluate;
  bindKey?: Bind;
  bindItem: Bind;
  names: string[];
}

export function compileEachHead(expressions: Expressions, head: Node & { kind: "foreach" }): EachHead {
  const names = ["loop"];
  const items = expressions.compile(head.source);
  const bindKey = head.key ? compileTarget(expressions, head.key, names) : undefined;
  return { items, bindKey, bindItem: compileTarget(expressions, head.value, names), names };
}

function loopVariable(index: number, count: number, parent: Run["loop"]): Map<string, Value> {
  return new Map<string, Value>()
    .set("iteration", BigInt(index + 1))
    .set("index", BigInt(index))
    .set("remaining", BigInt(count - index - 1))
    .set("count", BigInt(count))
    .set("first", index === 0)
    .set("last", index === count - 1)
    .set("odd", index % 2 === 0)
    .set("even", index % 2 === 1)
    .set("depth", BigInt(Number(parent?.get("depth") ?? 0) + 1))
    .set("parent", parent);
}

export function eachLoop(head: EachHead, body: Statement, whenEmpty: Statement | undefined, at: number): Statement {
  return (run) => {
    const items = head.items(run);
    if (!(items instanceof Map)) throw new Fault(`Cannot loop over ${describe(items)}.`);
    const parent = run.loop;
    let jump: Jump | undefined;
    let index = 0;
    for (const [key, item] of items) {
      run.step(at);
      run.loop = loopVariable(index++, items.size, parent);
      run.variables.set("loop", run.loop);
      head.bindKey?.(run, key);
      head.bindItem(run, item);
      jump = body(run);
      if (endsLoop(jump)) break;
    }
    run.loop = parent;
    run.variables.set("loop", parent);
    return items.size ? outward(jump) : whenEmpty?.(run);
  };
}

/** `@for`, and `@while` as a `@for` with only a test. */
export function countingLoop(
  head: { init: Evaluate[]; test: Evaluate[]; increment: Evaluate[] },
  body: Statement,
  at: number,
): Statement {
  const last = (parts: Evaluate[], run: Run): Value => parts.reduce<Value>((_, part) => part(run), true);
  return (run) => {
    for (last(head.init, run); isTruthy(last(head.test, run)); last(head.increment, run)) {
      run.step(at);
      const jump = body(run);
      if (endsLoop(jump)) return outward(jump);
    }
    return undefined;
  };
}
