/** A string is text, and is attached as UTF-8. Node's and the web's streams are both async iterables. */
export type FileData = string | Uint8Array | ArrayBuffer | Blob | Response | AsyncIterable<Uint8Array | string>;

/** In base64 this fills the 40 MB that Postroom accepts. */
const MAX_FILE_BYTES = 30 * 1024 * 1024;

async function* chunksOf(data: FileData): AsyncIterable<Uint8Array | string> {
  if (typeof data === "string" || ArrayBuffer.isView(data)) yield data;
  else if (Symbol.asyncIterator in data) yield* data;
  else if ("stream" in data) yield* data.stream() as AsyncIterable<Uint8Array>;
  else if (!("ok" in data)) yield new Uint8Array(data);
  else if (data.ok) yield* (data.body ?? []) as AsyncIterable<Uint8Array>;
  else {
    await data.body?.cancel();
    throw new Error(`The server answered with status ${data.status}`);
  }
}

export async function readFileData(data: FileData): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(data)) {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    size += bytes.length;
    if (size > MAX_FILE_BYTES) throw new Error(`It is larger than ${MAX_FILE_BYTES / 1024 / 1024} MB`);
    chunks.push(bytes);
  }
  return Buffer.concat(chunks);
}
