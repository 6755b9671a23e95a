import { vi } from "vitest";

// Test files share their worker's modules. Each starts with the settings of the environment, and with no spy left over.
delete (globalThis as { postroomConfig?: unknown }).postroomConfig;
vi.useRealTimers().restoreAllMocks().unstubAllEnvs();
