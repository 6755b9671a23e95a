import { expect, it } from "vitest";
import { findText } from "./find-text";

const source = `<h1 class="ready">Hello, {{ name }}</h1>
<p>Your {{ product }} account is
  ready (at last).</p>`;

it("finds a word that was clicked, past values, line breaks and look-alikes in tags", () => {
  const text = "Your Example account is ready (at last).";
  expect(findText(source, { text, offset: text.indexOf("eady") })).toEqual({ line: 3, column: 4 });
});

it("goes to the nearest words for a click on a value", () => {
  expect(findText(source, { text: "Hello, Alex", offset: 9 })).toEqual({ line: 1, column: 25 });
});

it("finds nothing for text from elsewhere", () => {
  expect(findText(source, { text: "Unsubscribe", offset: 2 })).toBeUndefined();
});
