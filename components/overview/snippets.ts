export interface Connection {
  /** The public base URL. */
  url: string;
  smtpPort: number;
  /** Who gets the first email: the viewer. */
  address: string;
}

export interface Snippet {
  name: string;
  /** Each with where it goes. */
  parts: { caption: string; code: string }[];
}

const FROM = "app@example.com";
const SUBJECT = "Hello from Postroom";
const TEXT = "It works.";

/** An address may hold an apostrophe or a dollar sign. */
const forShell = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const forPhp = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;

export function isLoopback(url: string): boolean {
  return /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(url).hostname);
}

export function snippets({ url, smtpPort, address }: Connection, key: string): Snippet[] {
  const host = new URL(url).hostname;
  const fields = `{
  from: "${FROM}",
  to: ${JSON.stringify(address)},
  subject: "${SUBJECT}",
  text: "${TEXT}",
}`;
  const laravelSettings = `MAIL_MAILER=smtp
MAIL_HOST=${host}
MAIL_PORT=${smtpPort}
MAIL_USERNAME=postroom
MAIL_PASSWORD=${key}
MAIL_ENCRYPTION=${isLoopback(url) ? "null" : "tls"}`;
  const laravel = `Mail::raw('${TEXT}', fn ($mail) => $mail
  ->from('${FROM}')
  ->to(${forPhp(address)})
  ->subject('${SUBJECT}'));`;
  const nodemailer = `import nodemailer from "nodemailer";

const transport = nodemailer.createTransport({
  host: "${host.replace(/^\[|\]$/g, "")}",
  port: ${smtpPort},
  auth: { user: "postroom", pass: "${key}" },
});

await transport.sendMail(${fields});`;
  const resend = `import { Resend } from "resend";

const resend = new Resend("${key}", {
  baseUrl: "${url}/api/v1",
});

await resend.emails.send(${fields});`;
  const curl = `curl ${url}/api/v1/emails \\
  -H 'Authorization: Bearer ${key}' \\
  -H 'Content-Type: application/json' \\
  -d ${forShell(JSON.stringify({ from: FROM, to: address, subject: SUBJECT, text: TEXT }, null, 2).replaceAll("\n", "\n  "))}`;

  return [
    { name: "curl", parts: [{ caption: "Paste this into a terminal", code: curl }] },
    {
      name: "Laravel",
      parts: [
        { caption: "Put this in .env", code: laravelSettings },
        { caption: "Then run this in php artisan tinker", code: laravel },
      ],
    },
    { name: "Nodemailer", parts: [{ caption: "Save this as send.mjs and run it with Node", code: nodemailer }] },
    { name: "Resend", parts: [{ caption: "Save this as send.mjs and run it with Node", code: resend }] },
  ];
}
