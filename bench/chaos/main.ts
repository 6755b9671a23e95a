import { Command } from "commander";
import { wholeNumber } from "@/server/cli/whole-number";
import { audit } from "./audit";
import { faults, planFaults } from "./faults";
import { report } from "./report";
import { MIN_EMAILS_PER_FAULT, runChaos } from "./run";

/** Each kind of fault strikes once in so many emails. */
const EMAILS_PER_ROUND = 2000;

const { seed, count } = new Command("npm run chaos --")
  .description("send numbered emails under faults, then audit the upstream against the log")
  .option("--seed <n>", "decides the order and the sizes of the faults", wholeNumber(1, 1_000_000_000), 1)
  .option("--count <n>", "how many emails", wholeNumber(faults.length * MIN_EMAILS_PER_FAULT, 100_000), 10_000)
  .parse()
  .opts<{ seed: number; count: number }>();

// Postgres runs detached, and would outlive an interrupted run that did not tidy up.
const interruption = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => interruption.abort());

const began = Date.now();
const elapsed = (): string => `${Math.round((Date.now() - began) / 1000)} s`;
try {
  const evidence = await runChaos({
    seed,
    count,
    plan: (random) => planFaults(random, Math.ceil(count / EMAILS_PER_ROUND)),
    timeoutSeconds: 5,
    signal: interruption.signal,
    onFault: (name) => console.error(`${elapsed().padStart(6)}  ${name}`),
  });
  const breaches = audit(evidence);
  console.log(`\nSeed ${seed}, ${elapsed()}\n\n${report(evidence, breaches)}`);
  process.exitCode = breaches.length > 0 ? 1 : 0;
} catch (error) {
  if (!interruption.signal.aborted) throw error;
  process.exitCode = 130;
}
