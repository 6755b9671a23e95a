import { limits } from "../limits";
import { Fault, tooDeep } from "../source";
import { lookUp, missing } from "./access";
import { allowsNull, compileCall, isOptionalCall } from "./call";
import { constants } from "./library/constants";
import { isIdentical } from "./php/compare";
import { toArray, toKey } from "./php/convert";
import { fit } from "./php/numbers";
import { add, type Operator, operators, prefixes } from "./php/operators";
import type { Lookup, Node } from "./php/syntax";
import { isTruthy, type PhpArray, type Value } from "./php/values";
import { unknownConstant, unsupportedSyntax } from "./refusals";
import type { Evaluate, Run } from "./run";
import type { Snippet } from "./unit";

type Of<Kind> = Node & { kind: Kind };

function numberLiteral(written: string): Value {
  const digits = written.replaceAll("_", "");
  if (/^0\d+$/.test(digits)) return fit(BigInt(`0o${digits}`));
  return /^(\d+|0[xbo].+)$/i.test(digits) ? fit(BigInt(digits)) : Number(digits);
}

/** Turns a syntax tree into closures. Whatever is not listed here is refused. */
export class Expressions {
  private depth = 0;

  constructor(readonly snippet: Snippet) {}

  /** A quiet expression gives null for what is missing, as on the left of `??`. */
  compile(node: Node, quiet = false): Evaluate {
    try {
      if (++this.depth > limits.depth) throw new Fault(tooDeep);
      const at = this.snippet.at(node);
      const evaluate = this.translate(node, at, quiet);
      this.depth--;
      return (run) => {
        run.step(at);
        return evaluate(run);
      };
    } catch (thrown) {
      throw this.snippet.unit.source.locate(thrown, this.snippet.at(node));
    }
  }

  variableName(node: Node): string {
    if (node.kind === "variable" && typeof node.name === "string") return node.name;
    throw this.snippet.error("Expected a plain variable here, such as $name.", node);
  }

  private translate(node: Node, at: number, quiet: boolean): Evaluate {
    switch (node.kind) {
      case "string":
      case "nowdoc":
      case "boolean":
        return () => node.value;
      case "identifier":
        return () => node.name;
      case "nullkeyword":
        return () => null;
      case "number": {
        const number = numberLiteral(node.value);
        return () => number;
      }
      case "name": {
        const constant = constants.get(node.name.replace(/^\\/, ""));
        if (constant === undefined) throw new Fault(unknownConstant(node.name));
        return () => constant;
      }
      case "variable":
        return this.variable(node, at, quiet);
      case "offsetlookup":
      case "propertylookup":
      case "nullsafepropertylookup":
        return this.lookup(node, at, quiet);
      case "encapsedpart":
        return this.compile(node.expression);
      case "encapsed":
        return this.interpolation(node, at);
      case "array":
        return this.array(node.items, at);
      case "bin":
        return this.binary(node.type, node.left, node.right, at);
      case "unary":
        return this.prefix(node.type, node.what, at);
      case "cast":
        return this.prefix(node.type, node.expr, at);
      case "silent":
        return this.compile(node.expr, true);
      case "retif":
        return this.ternary(node);
      case "match":
        return this.match(node, at);
      case "isset": {
        const values = node.variables.map((variable) => this.compile(variable, true));
        return (run) => values.every((value) => value(run) !== null);
      }
      case "empty": {
        const value = this.compile(node.expression, true);
        return (run) => !isTruthy(value(run));
      }
      case "assign":
        return this.assignment(node, at);
      case "pre":
      case "post":
        return this.increment(node);
      case "call":
      case "new":
        return compileCall(this, node, at, quiet);
      default:
        throw new Fault(unsupportedSyntax(node.kind));
    }
  }

  private variable(node: Node, at: number, quiet: boolean): Evaluate {
    const name = this.variableName(node);
    this.snippet.unit.noteRead(name, at);
    return (run) => {
      const value = run.read(name);
      if (value === undefined && !quiet) throw new Fault(`Undefined variable $${name}.`);
      return value ?? null;
    };
  }

  private lookup(node: Lookup, at: number, quiet: boolean): Evaluate {
    if (!node.offset) throw new Fault("Expected a key between the square brackets.");
    const isProperty = node.kind !== "offsetlookup";
    const holderOf = this.compile(node.what, quiet);
    const keyOf = this.compile(node.offset);
    const mayBeNull = allowsNull(node);
    const isOptional = isOptionalCall(node.what);
    return (run) => {
      const holder = holderOf(run);
      if (holder === null && mayBeNull) return null;
      const key = keyOf(run);
      run.at = at;
      const found = lookUp(holder, key, isProperty, run);
      if (found === undefined && !quiet && !isOptional) throw missing(holder, key, isProperty);
      return found ?? null;
    };
  }

  private interpolation(node: Of<"encapsed">, at: number): Evaluate {
    if (node.type === "shell") throw new Fault(unsupportedSyntax(node.type));
    const parts = node.value.map((part) => this.compile(part));
    const join = this.operator(".");
    return (run) =>
      parts.reduce<Value>((text, part) => {
        const value = part(run);
        run.at = at;
        return join(text, value, run.budget);
      }, "");
  }

  private array(items: Node[], at: number): Evaluate {
    const entries = items.map((item) => {
      if (item.kind !== "entry") throw new Fault("An array cannot have an empty item.");
      return { key: item.key && this.compile(item.key), value: this.compile(item.value), unpack: item.unpack };
    });
    return (run) => {
      const array: PhpArray = new Map();
      let next = 0n;
      for (const { key, value, unpack } of entries) {
        if (unpack) {
          const spread = toArray(value(run));
          for (const [name, item] of spread) array.set(typeof name === "string" ? name : next++, item);
          run.budget.step(spread.size);
          continue;
        }
        const name = key ? toKey(key(run)) : next;
        array.set(name, value(run));
        if (typeof name === "bigint" && name >= next) next = name + 1n;
      }
      run.at = at;
      run.budget.keep(array);
      return array;
    };
  }

  private operator(type: string): Operator {
    const operator = operators[type];
    if (!operator) throw new Fault(`The operator "${type}" is not available in a template.`);
    return operator;
  }

  private binary(written: string, leftNode: Node, rightNode: Node, at: number): Evaluate {
    const type = written.toLowerCase();
    const isLazy = ["??", "&&", "and", "||", "or"].includes(type);
    const operator = isLazy ? undefined : this.operator(type);
    const left = this.compile(leftNode, type === "??");
    const right = this.compile(rightNode);
    if (operator) {
      return (run) => {
        const first = left(run);
        const second = right(run);
        run.at = at;
        return operator(first, second, run.budget);
      };
    }
    if (type === "??") return (run) => left(run) ?? right(run);
    if (type === "&&" || type === "and") return (run) => isTruthy(left(run)) && isTruthy(right(run));
    return (run) => isTruthy(left(run)) || isTruthy(right(run));
  }

  private prefix(type: string, operandNode: Node, at: number): Evaluate {
    const operate = prefixes[type];
    if (!operate) throw new Fault(unsupportedSyntax(type));
    const operand = this.compile(operandNode);
    return (run) => {
      const value = operand(run);
      run.at = at;
      if (type === "string") run.budget.read(value);
      return operate(value);
    };
  }

  private ternary(node: Of<"retif">): Evaluate {
    const test = this.compile(node.test);
    const whenTrue = node.trueExpr && this.compile(node.trueExpr);
    const whenFalse = this.compile(node.falseExpr);
    return (run) => {
      const value = test(run);
      if (!isTruthy(value)) return whenFalse(run);
      return whenTrue ? whenTrue(run) : value;
    };
  }

  private match(node: Of<"match">, at: number): Evaluate {
    // php-parser lets a leading comma through, as an empty arm.
    if (node.arms[0]?.kind === "noop") throw new Fault("This match has a comma before its first arm.");
    const subject = this.compile(node.cond);
    const arms = node.arms.map((arm) => ({
      tests: arm.conds?.map((test) => this.compile(test)),
      result: this.compile(arm.body),
    }));
    const fallback = arms.find((arm) => !arm.tests);
    return (run) => {
      const value = subject(run);
      const arm =
        arms.find(({ tests }) => tests?.some((test) => isIdentical(value, test(run), run.budget))) ?? fallback;
      run.at = at;
      if (!arm) throw new Fault("No arm of this match fits the value. Add a default arm.");
      return arm.result(run);
    };
  }

  private assignment(node: Of<"assign">, at: number): Evaluate {
    const name = this.variableName(node.left);
    const type = node.operator.slice(0, -1);
    const result = type ? this.binary(type, node.left, node.right, at) : this.compile(node.right);
    this.snippet.unit.noteAssigned(name);
    return (run) => assign(run, name, result(run));
  }

  private increment(node: Of<"unary" | "pre" | "post">): Evaluate {
    const name = this.variableName(node.what);
    const current = this.compile(node.what);
    return (run) => {
      const before = current(run);
      const after = assign(run, name, add(before, node.type === "+" ? 1n : -1n));
      return node.kind === "pre" ? after : before;
    };
  }
}

function assign(run: Run, name: string, value: Value): Value {
  run.variables.set(name, value);
  return value;
}
