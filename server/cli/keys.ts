import { Command, Option } from "commander";
import { type ApiKeyScope, apiKeyScopes, createApiKey } from "@/lib/accounts/api-keys";
import { jsonOption, print, printJson } from "./output";
import { type TenantOptions, tenantOption, withActor } from "./session";

interface CreateOptions extends TenantOptions {
  name: string;
  scope: ApiKeyScope;
  json?: boolean;
}

export function keysCommand(): Command {
  const create = new Command("create")
    .description("print a new API key; it cannot be shown again")
    .addOption(new Option("--scope <scope>", "what the key may do").choices(apiKeyScopes).default("full"))
    .option("--name <name>", "how the dashboard lists it", "Unnamed key")
    .addOption(tenantOption())
    .addOption(jsonOption())
    .action(async (options: CreateOptions) => {
      const key = await withActor(options, (actor) => createApiKey(actor, options));
      if (options.json) printJson(key);
      else print(key.secret);
    });
  return new Command("keys").description("manage API keys").addCommand(create);
}
