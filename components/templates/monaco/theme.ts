import type { editor } from "monaco-editor";

/** Markup recedes, so that the words and the values put into them stand out. */
const tokenColors = {
  "": "ink",
  tag: "info",
  "attribute.name": "muted",
  "attribute.value": "success",
  delimiter: "muted",
  comment: "muted",
  keyword: "violet",
  variable: "accent-ink",
  function: "warning",
  string: "success",
  number: "warning",
};

const partColors = {
  "editor.background": "surface",
  "editor.foreground": "ink",
  "editor.lineHighlightBackground": "raised",
  "editor.lineHighlightBorder": "subtle",
  "editor.placeholder.foreground": "faint",
  "editorLineNumber.foreground": "faint",
  "editorLineNumber.dimmedForeground": "faint",
  "editorLineNumber.activeForeground": "ink",
  "editorIndentGuide.background1": "line",
  "editorWidget.background": "raised",
  "editorWidget.border": "line-strong",
  "editorSuggestWidget.selectedBackground": "accent-soft",
  "editorSuggestWidget.selectedForeground": "ink",
  "editorSuggestWidget.selectedIconForeground": "ink",
  "editorSuggestWidget.highlightForeground": "accent-ink",
  "editorSuggestWidget.focusHighlightForeground": "accent-ink",
  "diffEditor.insertedLineBackground": "success-soft",
  "diffEditor.removedLineBackground": "danger-soft",
  "diffEditor.unchangedRegionBackground": "subtle",
  "diffEditor.diagonalFill": "line",
  focusBorder: "chart-accent",
};

/** Monaco takes only hexadecimal colours. */
function color(token: string): string {
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.color = `var(--color-${token})`;
  const channels = getComputedStyle(probe).color.match(/\d+/g) ?? [];
  probe.remove();
  return `#${channels.map((channel) => Number(channel).toString(16).padStart(2, "0")).join("")}`;
}

/** The dashboard's colours, as they are at this moment. */
export function currentTheme(): editor.IStandaloneThemeData {
  return {
    base: document.documentElement.classList.contains("dark") ? "vs-dark" : "vs",
    inherit: false,
    rules: Object.entries(tokenColors).map(([token, name]) => ({ token, foreground: color(name) })),
    colors: {
      ...Object.fromEntries(Object.entries(partColors).map(([part, name]) => [part, color(name)])),
      "diffEditor.insertedTextBackground": `${color("chart-success")}1f`,
      "diffEditor.removedTextBackground": `${color("chart-danger")}1a`,
    },
  };
}
