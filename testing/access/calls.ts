import { findActions } from "./surface";

export interface Answer {
  /** Anything but these three is the text of some other failure. */
  verdict: "done" | "not signed in" | "not allowed" | string;
  status: number;
  text: string;
}

export type Call = (url: string, name: string, headers: Record<string, string>, input: object) => Promise<Answer>;

const PARAMETER = /\[(?:\.\.\.)?(\w+)\]|:(\w+)(?:\{[^}]*\})?\??/g;

/** What the path does not take of the input goes into the query or the body. */
export const callRoute: Call = async (url, name, headers, input) => {
  const [verb, pattern] = name.split(" ");
  const rest = structuredClone(input);
  const path = pattern.replace(PARAMETER, (_, inNext, inFront) => {
    delete rest[inNext ?? inFront];
    return encodeURIComponent(input[inNext ?? inFront] ?? "made-up");
  });
  const method = ["PAGE", "ALL"].includes(verb) ? "GET" : verb;
  const response = await fetch(method === "GET" ? `${url}${path}?${new URLSearchParams(rest)}` : url + path, {
    ...{ method, headers, redirect: "manual" },
    body: method === "GET" ? undefined : JSON.stringify(rest),
  });
  const { status } = response;
  const text = await response.text();
  const answer = (verdict: string) => ({ verdict, status, text });
  // A page that a role may open can still mention what it may not do there.
  const refusal =
    verb === "PAGE" ? /Ask an owner of this tenant\./ : /(Your role|This API key) may not|restricted_api_key/;
  if (refusal.test(text)) return answer("not allowed");
  if (status === 401 || response.headers.get("location")?.startsWith("/login")) return answer("not signed in");
  // A page that fails after its first bytes still has status 200, and tells React so.
  return answer(response.ok && !text.includes("data-dgst") ? "done" : `${status} ${text.slice(0, 300)}`);
};

/** React's encoding of an action's arguments. */
function encodeArguments(input: object): FormData {
  const form = new FormData();
  const values = Object.entries(input).map(([name, value]) => {
    if (value instanceof Date) return [name, `$D${value.toISOString()}`];
    if (!(value instanceof File)) return [name, value];
    form.append("1", value);
    return [name, "$B1"];
  });
  form.append("0", JSON.stringify([Object.fromEntries(values)]));
  return form;
}

export const callAction: Call = async (url, name, headers, input) => {
  const { id, page } = new Map(findActions()).get(name);
  const response = await fetch(url + page.replace(PARAMETER, "made-up"), {
    ...{ method: "POST", redirect: "manual", body: encodeArguments(input) },
    headers: { ...headers, "next-action": id, origin: url },
  });
  const { status } = response;
  const text = await response.text();
  const answer = (verdict: string) => ({ verdict, status, text });
  const refusal = /\{"ok":false,"error":"(.*)/.exec(text)?.[1];
  if (refusal?.includes("no longer signed in")) return answer("not signed in");
  if (refusal) return answer(refusal.startsWith("Your role may not") ? "not allowed" : refusal);
  const isDone = text.includes('{"ok":true') || response.headers.has("x-action-redirect");
  return answer(isDone ? "done" : `${status} ${text.slice(0, 300)}`);
};
