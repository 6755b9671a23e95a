import ipaddr from "ipaddr.js";

/** False for loopback, private, link-local and every other special range, also when wrapped in IPv6. */
export function isPublicAddress(address: string): boolean {
  return ipaddr.isValid(address) && ipaddr.process(address).range() === "unicast";
}
