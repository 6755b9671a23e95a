// No limit here refuses a message or changes what is relayed. They bound the work of reading one.

/** A multipart nested deeper is shown as one attachment. */
export const MAX_NESTING = 20;
/** What follows this many parts is shown as one attachment. */
export const MAX_PARTS = 2000;
/** Lines that begin like a boundary and are not one. What follows this many stays in the part that holds them. */
export const MAX_FALSE_BOUNDARIES = 100_000;
/** Headers past either limit are not read, though they can still be removed. */
export const MAX_HEADER_BYTES = 1024 * 1024;
export const MAX_HEADERS = 5000;
/** How much is read of Content-Type and the other headers that describe a part. */
export const MAX_CONTENT_HEADER_BYTES = 8 * 1024;
