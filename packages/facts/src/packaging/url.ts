export function isUrl(text: string): boolean {
  return /^(https?|ftp|file):\/\//i.test(text);
}

/** Text with the user name and password of any URL in it left out, for showing. */
export function withoutCredentials(text: string): string {
  return text.replace(/\/\/[^/\s]*@/g, '//');
}
