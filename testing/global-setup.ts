import { rmSync } from "node:fs";
import { devNull } from "node:os";
import { stopServer } from "../db/embedded/server";
import { buildThreads } from "../scripts/bundle.js";
import { isSetting, scratchFolder } from "./scratch";

/** Keeps the run away from the developer's own settings and data. Postgres starts when a test first asks for it. */
export default async function setUp() {
  const dataDir = scratchFolder();
  for (const name of Object.keys(process.env).filter(isSetting)) delete process.env[name];
  process.env.POSTROOM_ENV_FILE = devNull;
  process.env.POSTROOM_DATA_DIR = dataDir;
  process.env.POSTROOM_LOG_LEVEL = process.env.TEST_LOG_LEVEL ?? "silent";
  process.env.TEST_POSTGRES_DIR = dataDir;
  await buildThreads();

  return async () => {
    await stopServer(dataDir, "immediate");
    rmSync(dataDir, { recursive: true, force: true });
  };
}
