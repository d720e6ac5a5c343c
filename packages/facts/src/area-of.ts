/** The area of a path on the host. One that is not absolute may be anywhere. */
export function areaOf(path: string): string {
  return path.startsWith('/') ? path : '/';
}
