/** A class's own name says more than its namespace. */
export function shortMailable(mailable: string): string {
  return mailable.split("\\").at(-1) || mailable;
}
