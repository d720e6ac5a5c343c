/** Whether a version is in a range as npm writes it; `undefined` for what is no range, such as a tag. */
export async function inSemverRange(installed: string, range: string): Promise<boolean | undefined> {
  const { default: semver } = await import('semver');
  return semver.validRange(range) ? semver.satisfies(installed, range) : undefined;
}
