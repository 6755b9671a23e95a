import { cpSync, rmSync } from "node:fs";
import { inRoot } from "./root.js";

/** Translations and the TypeScript service, which the editor never loads. */
const unused = /[/\\](nls[/\\]lang|assets[/\\]ts\.worker[^/\\]*)$/;

/** The editor would otherwise be fetched from a CDN. */
export function copyMonaco() {
  rmSync(inRoot("public/monaco"), { recursive: true, force: true });
  cpSync(inRoot("node_modules/monaco-editor/min/vs"), inRoot("public/monaco/vs"), {
    recursive: true,
    filter: (file) => !unused.test(file),
  });
}
