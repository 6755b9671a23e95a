import { jsonFlags } from "../php/json";
import type { Value } from "../php/values";

const integers = {
  ...jsonFlags,
  STR_PAD_LEFT: 0,
  STR_PAD_RIGHT: 1,
  STR_PAD_BOTH: 2,
  ENT_NOQUOTES: 0,
  ENT_COMPAT: 2,
  ENT_QUOTES: 3,
  ENT_SUBSTITUTE: 8,
  ENT_HTML401: 0,
  ENT_HTML5: 48,
};

export const constants = new Map<string, Value>([
  ...Object.entries(integers).map(([name, value]): [string, Value] => [name, BigInt(value)]),
  ["PHP_EOL", "\n"],
  ["PHP_INT_MAX", 2n ** 63n - 1n],
  ["PHP_INT_MIN", -(2n ** 63n)],
  ["M_PI", Math.PI],
  ["DATE_ATOM", "Y-m-d\\TH:i:sP"],
  ["DATE_RFC2822", "D, d M Y H:i:s O"],
]);
