import { constants } from "node:os";

/** One Ctrl+C arrives twice under npm: from the terminal, and passed on by npm. */
const ECHO_MS = 1000;

/** The status with which a shell reports a process that this signal ended. */
export const signalStatus = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** Resolves when the process is asked to stop. Being asked a second time ends it on the spot. */
export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    let askedAt: number | undefined;
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.on(signal, () => {
        askedAt ??= Date.now();
        if (Date.now() - askedAt > ECHO_MS) process.exit(signalStatus(signal));
        resolve(signal);
      });
    }
  });
}
