export function isUrl(text: string): boolean {
  return /^(https?|ftp|file):\/\//i.test(text);
}
