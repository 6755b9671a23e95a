import { domainToASCII } from "node:url";

export function isAsciiText(text: string): boolean {
  return !/\P{ASCII}/u.test(text);
}

/** The address with its domain in Punycode. What is still not ASCII afterwards needs SMTPUTF8. */
export function wireAddress(address: string): string {
  const at = address.lastIndexOf("@") + 1;
  const domain = address.slice(at);
  return at === 0 || isAsciiText(domain) ? address : address.slice(0, at) + (domainToASCII(domain) || domain);
}
