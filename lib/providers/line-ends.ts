const BARE_LINE_END = /\r(?!\n)|(?<!\r)\n/g;

/** Ends every line, the last too, with CRLF. A bare CR counts as a line end, since some servers read it as one. */
export function withCrlf(raw: Buffer): Buffer {
  const text = raw.toString("latin1");
  const mended = text.replace(BARE_LINE_END, "\r\n");
  const ended = mended.endsWith("\r\n") ? mended : `${mended}\r\n`;
  return ended.length === text.length ? raw : Buffer.from(ended, "latin1");
}
