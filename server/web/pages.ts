import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import type next from "next";
import { config } from "@/lib/config/config";
import { deriveKey } from "@/lib/config/keys";
import { packageRoot } from "@/lib/config/package-root";

export interface Pages {
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
  close(): Promise<void>;
}

/** The dashboard, served by Next from the last build or, with `dev`, from the sources. */
export async function preparePages(dev: boolean): Promise<Pages> {
  const { url, host, port } = config();
  // Next, React and next-auth read these as they load.
  Object.assign(process.env, {
    NODE_ENV: dev ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
    NEXTAUTH_URL: url,
    NEXTAUTH_SECRET: deriveKey("sessions").toString("base64"),
  });
  const createApp: typeof next = createRequire(import.meta.url)("next");
  const app = createApp({ dev, dir: packageRoot(), hostname: host, port });
  // Next reports how long its own configuration took to load, and has no switch for that.
  const { log } = console;
  if (!dev) console.log = () => {};
  await app.prepare().finally(() => {
    console.log = log;
  });
  return { handle: app.getRequestHandler(), close: () => app.close() };
}
