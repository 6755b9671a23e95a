import { readdirSync, readFileSync } from "node:fs";

const MS_PER_TICK = 10;

function statusFields(pid: number | string): number[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    return stat
      .slice(stat.lastIndexOf(")") + 2)
      .split(" ")
      .map(Number);
  } catch {
    return [];
  }
}

const ownTicks = (fields: number[]): number => fields.slice(11, 15).reduce((sum, ticks) => sum + ticks, 0);

export const cpuMs = (pid: number): number => ownTicks(statusFields(pid)) * MS_PER_TICK;

export function cpuMsWithChildren(pid: number): number {
  const children = readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map(statusFields)
    .filter((fields) => fields[1] === pid);
  return cpuMs(pid) + children.reduce((sum, fields) => sum + ownTicks(fields), 0) * MS_PER_TICK;
}

export function residentMegabytes(pid: number): number {
  return Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
}

/** The resident memory of a process, ten times a second while `work` runs. */
export async function memoryDuring(pid: number, work: () => Promise<unknown>): Promise<number[]> {
  const samples: number[] = [];
  const timer = setInterval(() => samples.push(residentMegabytes(pid)), 100);
  await work().finally(() => clearInterval(timer));
  return samples;
}
