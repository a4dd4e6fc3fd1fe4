export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}
