function codesOf(error: unknown): string[] {
  if (!(error instanceof Error)) return [];
  const own = "code" in error && typeof error.code === "string" ? [error.code] : [];
  return [...own, ...codesOf(error.cause)];
}

/** Postgres refused the values themselves (SQLSTATE classes 22, 23 and 54), so the same call would fail again. */
export function isDataError(error: unknown): boolean {
  return codesOf(error).some((code) => /^(22|23|54)[0-9A-Z]{3}$/.test(code));
}

/** Postgres ended this transaction to let another go on, so the same call may well succeed. */
export function isDeadlock(error: unknown): boolean {
  return codesOf(error).includes("40P01");
}
