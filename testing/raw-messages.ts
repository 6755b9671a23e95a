import fc from "fast-check";

/** Lines joined by CRLF. A string stands for its UTF-8 bytes. */
export function rawLines(...lines: (string | Buffer)[]): Buffer {
  return Buffer.concat(lines.flatMap((line) => [Buffer.from("\r\n"), Buffer.from(line)]).slice(1));
}

/** A multipart, usable as a whole message or as a part of another. Its subtype doubles as its boundary. */
export function multipart(subtype: string, ...parts: (string | Buffer)[]): Buffer {
  const delimited = parts.flatMap((part) => [`--${subtype}`, part]);
  return rawLines(`Content-Type: multipart/${subtype}; boundary=${subtype}`, "", ...delimited, `--${subtype}--`, "");
}

const FRAGMENTS = [
  "\r\n",
  "\r\n",
  "\r\n\r\n",
  "\n",
  "\r",
  " ",
  "\0",
  "\xff\xfe",
  "\xe9",
  "\xed\xa0\x80",
  "\x1b$B",
  "=",
  "=00",
  "From x\n",
  "Subject: ",
  "To: ",
  "Bcc: a@example.com\r\n",
  "=?utf-16le?B?ANg=?=",
  "=?utf-8?Q?=00?=",
  "=?x?B?",
  '<">(,:;',
  "\r\n--b\r\n",
  "\r\n--b--\r\n",
  "\r\n--bb\r\n",
  "Content-Type: multipart/mixed; boundary=b\r\n",
  "Content-Type: multipart/alternative; boundary=bb\r\n",
  "Content-Type: text/html\r\n",
  "Content-Type: text/html; charset=",
  "utf-16",
  "utf-32",
  "iso-2022-jp",
  "hex",
  "constructor",
  "; name*=utf-8''%00",
  "; __proto__=1",
  "Content-Transfer-Encoding: base64\r\n",
  "Content-Transfer-Encoding: quoted-printable\r\n",
  "Content-Disposition: attachment\r\n",
];

/** Pieces of MIME in any order, which reach far more of a parser than random bytes do. */
export const scrambledMessages: fc.Arbitrary<Buffer> = fc
  .tuple(
    fc.constantFrom("", "Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n"),
    fc.array(fc.oneof({ weight: 8, arbitrary: fc.constantFrom(...FRAGMENTS) }, fc.string()), {
      maxLength: 30,
      size: "max",
    }),
  )
  .map(([start, pieces]) => Buffer.from(start + pieces.join(""), "latin1"));
