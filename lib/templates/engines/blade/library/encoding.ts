import { createHash } from "node:crypto";
import { unescape as decodePercents } from "node:querystring";
import { decodeHTMLStrict } from "entities";
import { escapeHtml, escapeHtmlOnce, unescapeHtml } from "../../html";
import { encodeJson } from "../php/json";
import { fromData, Html, type PhpArray, type Value } from "../php/values";
import type { Args, Implementation, Implementations } from "./args";

function percentEncode(text: string): string {
  // The round trip through bytes mends lone surrogates, which encodeURIComponent throws on.
  return encodeURIComponent(Buffer.from(text).toString()).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function formEncode(text: string): string {
  return percentEncode(text).replaceAll("%20", "+").replaceAll("~", "%7E");
}

function queryPairs(args: Args, array: PhpArray, prefix?: string): string[] {
  return [...args.paid(array)].flatMap(([key, value]) => {
    const name = prefix === undefined ? String(key) : `${prefix}[${key}]`;
    args.budget.spend(name.length * 4);
    if (value instanceof Map) return queryPairs(args, value, name);
    return value === null ? [] : `${formEncode(name)}=${value === false ? "0" : formEncode(args.textOf(value))}`;
  });
}

function escapeText(args: Args, encodesTwice: boolean): string {
  return (encodesTwice ? escapeHtml : escapeHtmlOnce)(args.slowText(0));
}

function stripTags(args: Args): string {
  const allowed = new Set(args.texts(1).join(" ").toLowerCase().match(/\w+/g));
  return args
    .text(0)
    .replace(/<!--.*?(?:-->|$)|<(?!\s)\/?(\w*)(?:"[^"]*(?:"|$)|'[^']*(?:'|$)|[^>"'])*(?:>|$)/gs, (tag, name = "") =>
      allowed.has(name.toLowerCase()) ? tag : "",
    );
}

function decodeJson(args: Args): Value {
  const text = args.text(0);
  args.budget.spend(text.length * 16);
  try {
    return fromData(JSON.parse(text));
  } catch (thrown) {
    if (thrown instanceof SyntaxError) return null;
    throw thrown;
  }
}

function hashing(algorithm: string): Implementation {
  return (args) => createHash(algorithm).update(args.text(0)).digest("hex");
}

export const encodingFunctions: Implementations = {
  e: (args) => (args.value(0) instanceof Html ? args.text(0) : escapeText(args, args.flag(1, true))),
  htmlspecialchars: (args) => escapeText(args, args.flag(3, true)),
  htmlentities: (args) => escapeText(args, args.flag(3, true)),
  htmlspecialchars_decode: (args) => unescapeHtml(args.text(0)),
  html_entity_decode: (args) => decodeHTMLStrict(args.text(0)),
  "new HtmlString": (args) => new Html(args.text(0)),
  nl2br: (args) => args.text(0).replace(/\r\n|\n\r|\n|\r/g, args.flag(1, true) ? "<br />$&" : "<br>$&"),
  strip_tags: stripTags,
  urlencode: (args) => formEncode(args.text(0)),
  rawurlencode: (args) => percentEncode(args.text(0)),
  urldecode: (args) => decodePercents(args.text(0).replaceAll("+", " ")),
  rawurldecode: (args) => decodePercents(args.text(0)),
  http_build_query: (args) => args.join(queryPairs(args, args.array(0)), "&"),
  base64_encode: (args) => Buffer.from(args.text(0)).toString("base64"),
  base64_decode: (args) => Buffer.from(args.text(0), "base64").toString(),
  md5: hashing("md5"),
  sha1: hashing("sha1"),
  json_encode: (args) => {
    args.budget.spend(args.budget.sizeOf(args.value(0)) * 4);
    return encodeJson(args.value(0), args.int(1));
  },
  json_decode: decodeJson,
};
