export function addressHref(address: string): string {
  return `/addresses/${encodeURIComponent(address)}`;
}
