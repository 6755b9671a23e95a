import { Command } from "commander";
import { description, version } from "@/package.json";
import { commands } from "./commands";

/** `postroom mail:stats` is `postroom stats`, for hands that are used to Artisan. */
export async function runCommand([name, ...rest]: string[]): Promise<void> {
  const program = new Command("postroom").description(description).version(version).enablePositionalOptions();
  for (const command of commands) program.addCommand(command());
  await program.parseAsync(name === undefined ? [] : [name.replace(/^mail:/, ""), ...rest], { from: "user" });
}
