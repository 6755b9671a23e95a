import type { Command } from "commander";
import { keysCommand } from "./keys";
import { serveCommand } from "./serve";

/**
 * Every command, in the order of `postroom --help`. One that reads data adds `tenantOption()` and `jsonOption()`, and
 * does its work inside `withActor`.
 */
export const commands: (() => Command)[] = [serveCommand, keysCommand];
