const MAX_NAME_CHARACTERS = 200;

const UNSAFE_IN_NAME = /[/\\\p{Cc}\p{Cs}]/gu;

function disposition(filename: string): string {
  // Cut from the front, to keep the extension.
  const name = [...filename.replace(UNSAFE_IN_NAME, "_")].slice(-MAX_NAME_CHARACTERS).join("");
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${name.replace(/[^ -~]|["%]/gu, "_")}"; filename*=UTF-8''${encoded}`;
}

/** Pulls a piece only when the client has taken the last, and stops when it leaves. */
function streamOf(pieces: AsyncIterable<string>): ReadableStream<Uint8Array> {
  const iterator = pieces[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
    cancel: async () => void (await iterator.return?.()),
  });
}

/** A file that the browser saves and never shows. Return it from a `download` handler, which adds the sandbox. */
export function fileResponse(
  content: Buffer | AsyncIterable<string>,
  filename: string,
  contentType = "application/octet-stream",
): Response {
  return new Response(Buffer.isBuffer(content) ? (content as Uint8Array<ArrayBuffer>) : streamOf(content), {
    headers: {
      "content-type": contentType,
      "content-disposition": disposition(filename),
      "x-content-type-options": "nosniff",
    },
  });
}
