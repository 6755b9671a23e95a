import { mkdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus, devNull, totalmem } from "node:os";
import path from "node:path";
import { Argument, Command } from "commander";
import { isSetting, scratchFolder } from "@/testing/scratch";
import { startWebhookSenders } from "@/testing/webhooks/senders";
import { measureBacklog } from "./backlog";
import { measureEvents } from "./events";
import { fillLog } from "./fill";
import { measurePruning, reportStorage, sendingRate } from "./large-log";
import { measureLargeEmails, measureMemory } from "./memory";
import { Postroom } from "./postroom";
import { reportReading, timeReading } from "./reading";
import { report } from "./report";
import { Sink } from "./sink";
import { measureThroughput, startPeers } from "./throughput";

const PARTS = ["throughput", "backlog", "memory", "large-emails", "large-log", "pruning"] as const;

const command = new Command("npm run bench --")
  .addArgument(new Argument("[parts...]", "what to measure; all by default").choices(PARTS))
  .option("--log-size <emails>", "the size of the large log", Number, 1_000_000)
  .option("--keep <folder>", "keep the filled logs here for the next run; pruning uses the large one up")
  .option("--no-peers", "leave out Postfix and Haraka")
  .parse();
const options = command.opts<{ logSize: number; keep?: string; peers: boolean }>();
const wanted = (part: (typeof PARTS)[number]): boolean => command.args.length === 0 || command.args.includes(part);

// Exiting, unlike dying of the signal, lets each server that was started be stopped.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));

const folder = path.resolve(options.keep ?? scratchFolder());
mkdirSync(folder, { recursive: true });
const [sink, senders] = await Promise.all([Sink.start(), startWebhookSenders()]);
// This process signs tracking links and fills the log with the same settings as the product has.
for (const name of Object.keys(process.env).filter(isSetting)) delete process.env[name];
const settings = { POSTROOM_SECRET: "a secret for the benchmark's own throw-away data", ...senders.environment };
Object.assign(process.env, settings, { POSTROOM_ENV_FILE: devNull, POSTROOM_DATA_DIR: folder });

async function withLog<Result>(size: number, work: (postroom: Postroom) => Promise<Result>): Promise<Result> {
  const dataDir = path.join(folder, `log-${size}`);
  if (size === 0) rmSync(dataDir, { recursive: true, force: true });
  const postroom = await Postroom.start(dataDir, sink, settings);
  try {
    if (size > 0) await fillLog(size);
    return await work(postroom);
  } finally {
    await postroom.stop();
  }
}

async function measureLargeLog(): Promise<void> {
  const { logSize } = options;
  const small =
    wanted("large-log") && (await withLog(logSize / 10, (postroom) => timeReading(postroom, sink, logSize / 10)));
  // Filled before the rate on an empty log is taken, so that the two rates are measured minutes apart.
  await withLog(logSize, async (postroom) => {
    if (!small) return;
    reportReading(await timeReading(postroom, sink, logSize), small);
    await reportStorage("Stored for each email of the large log");
  });
  const onEmpty = small && (await withLog(0, (postroom) => sendingRate("Sending on an empty log", postroom, sink)));
  await withLog(logSize, async (postroom) => {
    const rate = await sendingRate(`Sending with ${logSize.toLocaleString("en")} emails in the log`, postroom, sink);
    if (onEmpty) report("  against an empty log", rate / onEmpty, "×", { target: { atLeast: 0.8 } });
    if (wanted("pruning")) await measurePruning(postroom, sink, rate);
  });
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`,
);
try {
  if (wanted("throughput")) {
    const peers = options.peers ? await startPeers(folder, sink) : [];
    await withLog(0, (postroom) => measureThroughput(postroom, peers, sink)).finally(() =>
      Promise.all(peers.map((peer) => peer.stop())),
    );
  }
  if (wanted("backlog")) await withLog(0, (postroom) => measureBacklog(postroom, sink));
  if (wanted("memory"))
    await withLog(0, async (postroom) => {
      await measureMemory(postroom, sink);
      await reportStorage("Stored for each of those emails");
      await measureEvents(postroom, senders);
    });
  if (wanted("large-emails")) await withLog(0, (postroom) => measureLargeEmails(postroom, sink));
  if (wanted("large-log") || wanted("pruning")) await measureLargeLog();
} finally {
  sink.stop();
  await senders.stop();
  if (!options.keep) rmSync(folder, { recursive: true, force: true });
}
