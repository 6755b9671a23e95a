import { compile, type FormatCallback } from "html-to-text";

const cell: FormatCallback = (element, walk, builder) => {
  walk(element.children, builder);
  builder.addInline(" ");
};

const altText: FormatCallback = (element, _walk, builder) => builder.addInline(element.attribs?.alt ?? "");

const tightBlock = { format: "block", options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } };

const convert = compile({
  // A wrapped line would break long links.
  wordwrap: false,
  formatters: { cell, altText },
  selectors: [
    { selector: "a", options: { hideLinkHrefIfSameAsText: true, linkBrackets: ["(", ")"] } },
    { selector: "img", format: "altText" },
    // Emails are laid out with tables, so a row is a line and not part of a grid.
    { selector: "table", format: "block" },
    { selector: "tr", ...tightBlock },
    { selector: "td", format: "cell" },
    { selector: "th", format: "cell" },
    ...["h1", "h2", "h3", "h4", "h5", "h6"].map((selector) => ({
      selector,
      options: { uppercase: false, leadingLineBreaks: 2 },
    })),
    ...["head", "title", "[hidden]", '[style*="display:none"]', '[style*="display: none"]'].map((selector) => ({
      selector,
      format: "skip",
    })),
  ],
});

/** What a reader of the HTML would see, with each link's address after its text. */
export function deriveText(html: string): string {
  return convert(html)
    .replaceAll("\u00a0", " ")
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
