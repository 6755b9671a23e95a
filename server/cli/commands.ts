import type { Command } from "commander";
import { addressesCommand } from "./addresses";
import { backupCommand, restoreCommand } from "./backup";
import { demoCommand } from "./demo";
import { doctorCommand } from "./doctor";
import { emailsCommand } from "./emails";
import { keysCommand } from "./keys";
import { pruneCommand } from "./prune";
import { retryCommand } from "./retry";
import { sendTestCommand } from "./send-test";
import { serveCommand } from "./serve";
import { statsCommand } from "./stats";
import { suppressionsCommand, unsuppressCommand } from "./suppressions";
import { templatesCommand } from "./templates";
import { tenantsCommand } from "./tenants";
import { typesCommand } from "./types";
import { usersCommand } from "./users";

/**
 * Every command, in the order of `postroom --help`. One that reads data adds `tenantOption()` and `jsonOption()`, and
 * does its work inside `withActor`.
 */
export const commands: (() => Command)[] = [
  serveCommand,
  demoCommand,
  statsCommand,
  emailsCommand,
  retryCommand,
  keysCommand,
  tenantsCommand,
  usersCommand,
  templatesCommand,
  typesCommand,
  sendTestCommand,
  suppressionsCommand,
  unsuppressCommand,
  pruneCommand,
  addressesCommand,
  backupCommand,
  restoreCommand,
  doctorCommand,
];
