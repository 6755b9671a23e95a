import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";

export interface Import {
  /** From the project's root, with forward slashes. */
  from: string;
  /** A path like `from`, or the name of a package or of one of Node's modules. */
  to: string;
  typeOnly: boolean;
}

const TYPE_MARK = "type:";

/** esbuild drops imports of types unread, so each becomes a bare import with a mark. Nothing else is bundled. */
const listImports: Plugin = {
  name: "list-imports",
  setup(bundler) {
    bundler.onLoad({ filter: /\.tsx?$/ }, ({ path: file }) => ({
      loader: file.endsWith("x") ? "tsx" : "ts",
      contents: readFileSync(file, "utf8").replace(
        /^(?:import|export) type (?:\{[^}]*\}|\*(?: as \w+)?|\w+) from "/gm,
        `import "${TYPE_MARK}`,
      ),
    }));
    bundler.onResolve({ filter: /./ }, ({ kind }) => (kind === "entry-point" ? undefined : { external: true }));
  },
};

function sourceFiles(root: string, folder: string): string[] {
  if (!existsSync(path.join(root, folder))) return [];
  return readdirSync(path.join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.tsx?$/.test(file) && !/\.test(-d)?\.tsx?$/.test(file))
    .map((file) => path.join(root, folder, file));
}

function resolve(root: string, from: string, specifier: string): string {
  if (!/^(@\/|\.)/.test(specifier)) return specifier;
  const bare = specifier.startsWith("@/") ? specifier.slice(2) : path.posix.join(path.posix.dirname(from), specifier);
  const stem = bare.replace(/\.js$/, "");
  return [`${stem}.ts`, `${stem}.tsx`].find((file) => existsSync(path.join(root, file))) ?? bare;
}

/** Every import of the TypeScript files in these folders, leaving out their tests. */
export async function readImports(root: string, folders: string[]): Promise<Import[]> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: folders.flatMap((folder) => sourceFiles(root, folder)),
    outdir: "unwritten",
    write: false,
    bundle: true,
    format: "esm",
    metafile: true,
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    plugins: [listImports],
  });
  return Object.entries(metafile.inputs).flatMap(([from, { imports }]) =>
    imports.map(({ path: specifier }) => ({
      from,
      to: resolve(root, from, specifier.replace(TYPE_MARK, "")),
      typeOnly: specifier.startsWith(TYPE_MARK),
    })),
  );
}
