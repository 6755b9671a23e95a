import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { inRoot, root } from "./root.js";

/** @param {string} folder */
const entriesIn = (folder) => (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []);

/** Turbopack reaches each external package through a link named `<name>-<hash>`. */
function linkedPackages() {
  const links = inRoot(".next/node_modules");
  return entriesIn(links).flatMap(({ name }) =>
    name.startsWith("@") ? entriesIn(path.join(links, name)).map((inner) => `${name}/${inner.name}`) : [name],
  );
}

/** @param {string} file @param {[string, string][]} replacements */
function rewrite(file, replacements) {
  const text = readFileSync(file, "utf8");
  const changed = replacements.reduce((all, [from, to]) => all.replaceAll(from, to), text);
  if (changed !== text) writeFileSync(file, changed);
}

/** Makes the pages' build work in any folder: `npm pack` drops links, and this folder's path means nothing there. */
export function makePortable() {
  const names = linkedPackages().map(
    (link) => /** @type {[string, string]} */ ([link, link.replace(/-[0-9a-f]{16}$/, "")]),
  );
  for (const file of readdirSync(inRoot(".next/server"), { recursive: true, encoding: "utf8" })) {
    if (file.endsWith(".js")) rewrite(inRoot(`.next/server/${file}`), names);
  }
  rewrite(inRoot(".next/required-server-files.json"), [[JSON.stringify(path.resolve(root)), '"."']]);
}
