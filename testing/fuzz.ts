/** A property test's settings. FUZZ_SCALE multiplies its cases and FUZZ_SEED gives it others, for a deeper search. */
export function fuzzing(seed: number, cases: number): { seed: number; numRuns: number } {
  const { FUZZ_SEED, FUZZ_SCALE } = process.env;
  return { seed: Number(FUZZ_SEED ?? seed), numRuns: cases * Number(FUZZ_SCALE ?? 1) };
}
