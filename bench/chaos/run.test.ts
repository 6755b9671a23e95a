import { expect, it } from "vitest";
import { audit, explainDoubts } from "./audit";
import { faults } from "./faults";
import { MIN_EMAILS_PER_FAULT, runChaos } from "./run";

/** The kill and the stall come first, so that their waits pass during the other faults. */
const plan = [
  "Kill a worker",
  "Upstream stalls",
  "Restart Postgres, immediate",
  "Upstream answers 421",
  "Kill a server",
  "Upstream hangs up",
].map((name) => faults.find((fault) => fault.name === name));

it("loses and repeats nothing under kills, a restart of Postgres and a bad upstream", {
  timeout: 300_000,
}, async () => {
  const count = plan.length * MIN_EMAILS_PER_FAULT;
  const evidence = await runChaos({ seed: 1, count, plan: () => plan, timeoutSeconds: 12 });

  // How soon work resumes depends on what else the machine is doing, so only the full run judges that.
  expect(audit(evidence).filter(({ kind }) => kind !== "slow")).toEqual([]);
  expect(evidence.log).toHaveLength(count);
  const { unanswered, byBlow } = explainDoubts(evidence);
  expect(unanswered).not.toEqual([]);
  expect([...byBlow.values()].flat()).not.toEqual([]);
});
