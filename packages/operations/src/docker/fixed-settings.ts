import { OperationError } from '@fig-deploy/core';

/** A setting's name, the value that it has and the value wanted, if any. */
type Setting = readonly [name: string, actual: unknown, wanted: unknown];

/** Refuses a volume or a network that differs from its arguments: Docker can change neither, and removal loses data. */
export function requireSettings(subject: string, settings: readonly Setting[]): void {
  const difference = firstDifference(subject, settings);
  if (difference) throw new OperationError(difference);
}

export function firstDifference(subject: string, settings: readonly Setting[]): string | undefined {
  const [name, actual, wanted] = settings.find(([, has, wants]) => wants !== undefined && wants !== has) ?? [];
  return (
    name &&
    `The ${name} of ${subject} is ${actual ?? 'not set'}, not ${wanted}, and Docker cannot change that. Remove it first with \`present: false\`, or leave that argument out.`
  );
}

/** Docker reports a plugin with its tag. */
export function drivers(actual: string, wanted: string | undefined): [string, string | undefined] {
  return [actual, actual === `${wanted}:latest` ? actual : wanted];
}

export function pairSettings(
  kind: string,
  actual: Readonly<Record<string, string>> | null,
  wanted: Record<string, string>,
): Setting[] {
  return Object.entries(wanted).map(([name, value]) => [`${kind} ${name}`, actual?.[name], value]);
}
