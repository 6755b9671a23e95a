import { Command, Option } from "commander";
import { allRoles, parseRoles } from "../roles";
import { readOptions } from "./usage";

export function serveCommand(): Command {
  return new Command("serve")
    .description("migrate the database, then run the dashboard and API, the SMTP server and the delivery worker")
    .option("--role <roles>", "run only these, separated by commas", allRoles.join(","))
    .addOption(new Option("--dev", "serve the pages from their sources").hideHelp())
    .action(async ({ role, dev = false }: { role: string; dev?: boolean }) => {
      const roles = readOptions(() => parseRoles(role));
      const { serve } = await import("../serve");
      await serve(roles, dev);
    });
}
