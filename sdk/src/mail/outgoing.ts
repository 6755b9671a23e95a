import type { Declaration } from "./inspectable.js";

/** An email on its way out: what was declared, with the options of the call applied. */
export interface Outgoing extends Declaration {
  /** The mailable, notification or bare content that it came from. */
  origin: object;
  sendAt: Date | string | undefined;
}
