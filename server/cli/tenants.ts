import { Command } from "commander";
import { createTenant, listTenants } from "@/lib/tenants/manage";
import { DEFAULT_TENANT } from "@/lib/tenants/tenants";
import { jsonOption, print, printJson, printRows } from "./output";
import { withActor } from "./session";

export function tenantsCommand(): Command {
  const create = new Command("create")
    .description("create a tenant")
    .argument("<slug>", "its name in links and after --tenant")
    .option("--name <name>", "how the dashboard shows it")
    .addOption(jsonOption())
    .action(async (slug: string, { name, json }: { name?: string; json?: boolean }) => {
      const tenant = await withActor({ tenant: DEFAULT_TENANT }, (actor) => createTenant(actor, { slug, name }));
      if (json) printJson(tenant);
      else print(`Created the tenant "${tenant.slug}".`);
    });
  const list = new Command("list")
    .description("list the tenants")
    .addOption(jsonOption())
    .action(async (options: { json?: boolean }) => {
      const all = await withActor({ tenant: DEFAULT_TENANT }, listTenants);
      printRows(
        all,
        { Slug: (row) => row.slug, Name: (row) => row.name, Created: (row) => row.createdAt },
        options,
        "There are no tenants.",
      );
    });
  return new Command("tenants").description("manage tenants").addCommand(create).addCommand(list);
}
