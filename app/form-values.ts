import { z } from "zod";

/** A switch or checkbox, which a form leaves out when it is off. */
export const switchValue = z
  .string()
  .optional()
  .transform((value) => value !== undefined);

/** Null when blank. Thousands may be grouped, and anything else but digits is NaN, for `lib` to refuse by name. */
export const countValue = z.string().transform((typed) => {
  const text = typed.trim();
  if (text === "") return null;
  return /^(\d+|[1-9]\d{0,2}([, ]\d{3})+)$/.test(text) ? Number(text.replace(/\D/g, "")) : Number.NaN;
});
