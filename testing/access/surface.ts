import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { createHttpApp } from "@/server/http/app";

/** "app/(dashboard)/emails/page.tsx" is served at "/emails". */
const pathOf = (file: string) => dirname(file).replace(/^.*?\bapp\b|\/\([^)]+\)/g, "") || "/";

/** Every page and route handler in the sources, and every route in front of Next. */
export function findRoutes(): string[] {
  const inNext = readdirSync("app", { recursive: true }).flatMap((name) => {
    const file = `app/${name}`;
    if (/\/page\.\w+$/.test(file)) return `PAGE ${pathOf(file)}`;
    if (!/\/route\.ts$/.test(file)) return [];
    const methods = new Set(readFileSync(file, "utf8").match(/\b(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/g));
    return [...methods].map((method) => `${method} ${pathOf(file)}`);
  });
  // The API's two are its key check and its answer to an unknown path.
  const inFront = createHttpApp().routes.filter(({ path }) => path !== "/api/v1/*");
  return [...new Set([...inNext, ...inFront.map(({ method, path }) => `${method} ${path}`)])];
}

/** Every server action in the build, by folder and name, with its id and a page that takes it. */
export function findActions(): [name: string, target: { id: string; page: string }][] {
  const manifest = JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8"));
  return Object.entries(manifest.node).map(([id, { filename, exportedName, workers }]) => [
    `${pathOf(filename)} ${exportedName}`,
    { id, page: pathOf(Object.keys(workers)[0]) },
  ]);
}
