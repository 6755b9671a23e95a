import { randomUUID } from "node:crypto";
import { z } from "zod";
import { demand, MEGABYTE, type ProviderRules, SECRET } from "./api-server";
import { addresses, people, readMime } from "./received-email";

const DOMAIN = "mg.example.com";

export function mailgunRules(): ProviderRules {
  return {
    dsn: (secret) => `mailgun+api://${secret}:${DOMAIN}@default?`,
    invalid: (message) => ({ status: 400, body: { message } }),
    async handle({ method, path, headers, body }, accept) {
      if (headers.authorization !== `Basic ${btoa(`api:${SECRET}`)}`) return { status: 401, body: "Forbidden" };
      const [, read, send] =
        /^GET \/v4\/domains\/([^/]+)$|^POST \/v3\/([^/]+)\/messages\.mime$/.exec(`${method} ${path}`) ?? [];
      if (!read && !send) return { status: 200, body: "Mailgun Magnificent API" };
      if ((read ?? send) !== DOMAIN) return { status: 404, body: { message: "Domain not found" } };
      if (read) return { status: 200, body: { domain: { name: DOMAIN, state: "active" } } };

      demand(headers["content-type"]?.startsWith("multipart/form-data"), "The body must be multipart");
      const form = await new Response(body, { headers: { "content-type": `${headers["content-type"]}` } }).formData();
      const file = z.instanceof(File, { error: "'message' parameter is not a file" }).parse(form.get("message"));
      const recipients = addresses(people(form.getAll("to") as string[]));
      demand(recipients.length > 0 && recipients.length <= 1000, "'to' must hold 1 to 1,000 addresses");
      if (file.size > 25 * MEGABYTE) return { status: 413, body: { message: "Message too large" } };

      const content = await readMime(Buffer.from(await file.arrayBuffer()));
      const id = content.headers["message-id"]?.slice(1, -1) ?? `${randomUUID()}@${DOMAIN}`;
      accept({ ...content, id, postroomId: form.get("v:postroom_id")?.toString(), recipients });
      return { status: 200, body: { id: `<${id}>`, message: "Queued. Thank you." } };
    },
  };
}
