import { Refusal } from "@/lib/refusal";
import { createCaptureTransport } from "./capture/transport";
import type { MailerSettings } from "./settings";
import { createSmtpTransport } from "./smtp/transport";
import type { Transport } from "./transport";

/** Opens no connection until the first use. Keep the transport for as long as its settings hold, then close it. */
export function createTransport(settings: MailerSettings): Transport {
  switch (settings.provider) {
    case "capture":
      return createCaptureTransport();
    case "smtp":
      return createSmtpTransport(settings);
    default:
      throw new Refusal("invalid", `Sending through the API of ${settings.provider} is not available.`);
  }
}
