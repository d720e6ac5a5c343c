/** The area of one container, image, network or volume. An id may stand for any of them. */
export function dockerArea(kind: string, name?: string): string {
  if (name === undefined || /^(sha256:)?[\da-f]{12,64}$|@/.test(name)) return `containers/${kind}`;
  const short = name.replace(/^((index\.)?docker\.io\/)?(library\/)?/, '').replace(/:latest$/, '');
  return `containers/${kind}/${encodeURIComponent(short)}`;
}
