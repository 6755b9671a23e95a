import { lookup } from "node:dns";
import type { LookupFunction } from "node:net";
import { isPublicAddress } from "./public-address";
import { privateAddressRefusal } from "./user-url";

/** A socket connects to the very addresses that this checked, so a name cannot change its answer in between. */
export const publicLookup: LookupFunction = (host, options, callback) => {
  lookup(host, { ...options, all: true }, (error, found) => {
    if (error) return callback(error, []);
    const allowed = found.filter(({ address }) => isPublicAddress(address));
    const [first] = allowed;
    if (!first) return callback(privateAddressRefusal(host), []);
    return options.all ? callback(null, allowed) : callback(null, first.address, first.family);
  });
};
