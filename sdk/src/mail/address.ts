import { MailableError } from "../errors.js";

/** `name@example.com`, `Name <name@example.com>`, or any object with an `email` or `address`, such as a user. */
export type Addressable = string | (({ email: string } | { address: string }) & { name?: string | null | undefined });

export type Addresses = Addressable | readonly Addressable[];

export interface Address {
  readonly address: string;
  /** Empty when there is none. */
  readonly name: string;
}

/** Whether the address is valid is left to the server, which has the rules. */
export function toAddress(given: Addressable): Address {
  if (typeof given !== "string") {
    // On a user who has both, `address` is the postal one.
    const address = given && ("email" in given ? given.email : given.address);
    if (typeof address !== "string") throw new MailableError("A sender or recipient has no email address.");
    return { address, name: given.name ?? "" };
  }
  const named = /^(?:"((?:[^"\\]|\\.)*)"\s*|([^"<>@]*))<([^<>]*)>$/.exec(given.trim());
  if (!named) return { address: given.trim(), name: "" };
  const [, quoted, plain = "", address = ""] = named;
  return { address: address.trim(), name: quoted?.replace(/\\(.)/g, "$1") ?? plain.trim() };
}

export function formatAddress({ address, name }: Address): string {
  return name ? `"${name.replace(/["\\]/g, "\\$&")}" <${address}>` : address;
}

/** The name counts only if `wanted` has one. */
export function includesAddress(addresses: readonly Address[], wanted: Addressable): boolean {
  const { address, name } = toAddress(wanted);
  return addresses.some(
    (each) => each.address.toLowerCase() === address.toLowerCase() && (!name || each.name === name),
  );
}
