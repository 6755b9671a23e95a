export interface NumberedEmail {
  from: string;
  to: string;
  subject: string;
  text: string;
}

/** Over 64 KB a message is uploaded before its hand-over is recorded, which is another path. */
const linesOf = (number: number): number => (number % 50 === 7 ? 4000 : 50);

/** Its lines are short and plain, so the body arrives as it is written here. */
export function numberedEmail(number: number): NumberedEmail {
  const lines = Array.from({ length: linesOf(number) }, (_, line) => `Line ${line} of email ${number}.\r\n`);
  return {
    from: "shop@example.com",
    to: `reader-${number}@example.org`,
    subject: `Email ${number}`,
    text: lines.join(""),
  };
}

export function numberOf(address: string | undefined): number {
  return Number(/^reader-(\d+)@/.exec(address ?? "")?.[1]);
}

export function isIntact(number: number, raw: Buffer): boolean {
  const body = raw.subarray(raw.indexOf("\r\n\r\n") + 4).toString();
  return body.trimEnd() === numberedEmail(number).text.trimEnd();
}
