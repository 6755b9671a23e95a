export function isAsciiText(text: string): boolean {
  return !/\P{ASCII}/u.test(text);
}
