import { isIP } from "node:net";
import { config } from "@/lib/config/config";
import { Refusal } from "@/lib/refusal";
import { isPublicAddress } from "./public-address";

const MAX_URL_LENGTH = 4096;

export function privateAddressRefusal(host: string, field?: string): Refusal {
  return new Refusal(
    "invalid",
    `${host} is not a public address. The operator can allow private ones with POSTROOM_ALLOW_PRIVATE_URLS.`,
    field,
  );
}

/** As far as can be told without a look-up. */
export function isPrivateUrl({ hostname }: URL): boolean {
  const host = hostname.replace(/^\[|\]$/g, "");
  return isIP(host) ? !isPublicAddress(host) : /(^|\.)localhost\.?$/.test(host);
}

/** Refuses what can be told without a look-up, so it also suits a form. Names are checked when connecting. */
export function parseUserUrl(text: string, field?: string): URL {
  if (text.length > MAX_URL_LENGTH) {
    throw new Refusal("invalid", `A URL can have at most ${MAX_URL_LENGTH} characters.`, field);
  }
  if (!/^\s*https?:\/\//i.test(text) || !URL.canParse(text)) {
    throw new Refusal("invalid", "Give a full URL that starts with https:// or http://.", field);
  }
  const url = new URL(text);
  if (isPrivateUrl(url) && !config().allowPrivateUrls) throw privateAddressRefusal(url.hostname, field);
  return url;
}
