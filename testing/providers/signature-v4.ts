import { createHash, createHmac } from "node:crypto";
import type { RecordedRequest } from "./api-server";

const MAX_SKEW_MS = 15 * 60_000;

function sha256(data: string | Buffer): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Checks AWS Signature Version 4 on a request with a plain path and no query, sharing no code with the signer. */
export function hasValidSignature(
  { method, path, headers, body }: RecordedRequest,
  expected: { accessKeyId: string; secret: string; region: string; service: string },
): boolean {
  const [, credential, signedHeaders = "", signature] =
    /^AWS4-HMAC-SHA256 Credential=(\S+), ?SignedHeaders=(\S+), ?Signature=(\w+)$/.exec(headers.authorization ?? "") ??
    [];
  const time = `${headers["x-amz-date"]}`;
  const age = Date.now() - Date.parse(time.replace(/^(....)(..)(..)T(..)(..)/, "$1-$2-$3T$4:$5:"));
  const scope = [time.slice(0, 8), expected.region, expected.service, "aws4_request"];
  const names = signedHeaders.split(";");
  const required = ["host", ...Object.keys(headers).filter((name) => name.startsWith("x-amz-"))];
  if (credential !== [expected.accessKeyId, ...scope].join("/") || !(Math.abs(age) < MAX_SKEW_MS)) return false;
  if (!required.every((name) => names.includes(name))) return false;

  const headerLines = names.map((name) => `${name}:${headers[name]}\n`).join("");
  const canonical = [method, path, "", headerLines, signedHeaders, sha256(body)].join("\n");
  const toSign = ["AWS4-HMAC-SHA256", time, scope.join("/"), sha256(canonical)].join("\n");
  let mac = Buffer.from(`AWS4${expected.secret}`);
  for (const step of [...scope, toSign]) mac = createHmac("sha256", mac).update(step).digest();
  return mac.toString("hex") === signature;
}
