import { readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { FileData } from "./file-data.js";

/** A place where files are kept, such as a folder or a bucket. */
export type Disk = (path: string) => FileData | Promise<FileData>;

export const toPath = (file: string | URL): string => (typeof file === "string" ? file : fileURLToPath(file));

/** The files under a folder. A path that leads out of it is refused. */
export function folderDisk(folder: string | URL): Disk {
  const root = path.resolve(toPath(folder));
  return (name) => {
    const file = path.join(root, name);
    if (path.relative(root, file).split(path.sep)[0] === "..") throw new Error(`It is outside ${root}`);
    return readFile(file);
  };
}
