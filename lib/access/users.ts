import { z } from "zod";
import type { users } from "@/db/schema/access";
import { Refusal } from "@/lib/refusal";
import { hashPassword } from "./passwords";

export type User = Pick<typeof users.$inferSelect, "id" | "email" | "isAdmin">;

export interface Credentials {
  email: string;
  password: string;
}

// The rule of a browser's email field, which allows `admin@localhost`.
const userEmail = z.email({ pattern: z.regexes.html5Email }).max(254);

export function normalizeUserEmail(email: string): string {
  return email.trim().toLowerCase();
}

export function isUserEmail(email: string): boolean {
  return userEmail.safeParse(email).success;
}

/** Checks a new user's credentials, and gives them in the form in which they are stored. */
export async function storedCredentials(credentials: Credentials): Promise<{ email: string; passwordHash: string }> {
  const email = normalizeUserEmail(credentials.email);
  if (!isUserEmail(email)) throw new Refusal("invalid", "Enter an email address, such as you@example.com.", "email");
  return { email, passwordHash: await hashPassword(credentials.password) };
}
