const HEAD = '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">';
/** Comments come first, so that a tag inside one of Outlook's conditional comments is passed over. */
const OUTER_TAGS = /<!--.*?(?:-->|$)|<(html|body)(?=[\s>])([^<>]*)>/gis;

export function isWholeDocument(html: string): boolean {
  return /<(?:html|body)[\s>]/i.test(html);
}

function withAttribute(attributes: string, name: string, value: string): string {
  return new RegExp(`\\s${name}\\s*=`, "i").test(attributes) ? attributes : `${attributes} ${name}="${value}"`;
}

/** Makes a fragment a whole document, and states its language and direction unless the author has. */
export function asDocument(html: string, locale: string, direction: "ltr" | "rtl"): string {
  let document = html;
  if (!isWholeDocument(html)) document = `<!DOCTYPE html><html><head>${HEAD}</head><body>${html}</body></html>`;
  return document.replace(OUTER_TAGS, (whole, tag: string | undefined, attributes: string) => {
    if (!tag) return whole;
    const named = tag.toLowerCase() === "html" ? withAttribute(attributes, "lang", locale) : attributes;
    // Also on the body, because web mail drops the <html> element.
    return `<${tag}${direction === "rtl" ? withAttribute(named, "dir", direction) : named}>`;
  });
}
