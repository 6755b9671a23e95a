import { Command } from "commander";
import { config } from "@/lib/config/config";
import { DEMO_TENANT, fillDemo } from "@/lib/demo/fill";
import { DEMO_DAYS } from "@/lib/demo/times";
import { print, say } from "./output";
import { withDatabase } from "./session";
import { wholeNumber } from "./whole-number";

const REPORT_EVERY = 1000;

export function demoCommand(): Command {
  return new Command("demo")
    .description(`add made-up templates and ${DEMO_DAYS} days of made-up traffic to a tenant named ${DEMO_TENANT}`)
    .option("--emails <n>", "how many emails to add", wholeNumber(1, 2_000_000), 3000)
    .action(async ({ emails }: { emails: number }) => {
      await withDatabase(() =>
        fillDemo(emails, (done) => done % REPORT_EVERY === 0 && done < emails && say(`${done} of ${emails}…`)),
      );
      print(
        `Added ${emails.toLocaleString("en")} made-up emails. Open ${config().url} and choose "Demo" in the tenant switcher.`,
      );
    });
}
