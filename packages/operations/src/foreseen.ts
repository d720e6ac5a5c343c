import { type Effect, fact, type Host } from '@fig-deploy/core';

interface Expectation extends Effect {
  readonly kind: 'expectation';
  readonly key: string;
  readonly value: unknown;
}

/** Tells later operations in a preview what a pending command will have made of a package or a service. */
export function expectation(key: readonly string[], value: unknown): Expectation {
  return { kind: 'expectation', key: key.join('\0'), value };
}

const Expectations = fact({
  name: 'Expectations',
  dependsOn: [],
  derive: async (): Promise<Expectation[]> => [],
  predict: async (_, { effects }) => effects.filter((effect): effect is Expectation => effect.kind === 'expectation'),
});

/** Gives a look-up of the last pending expectation for a key. Outside a preview there is none. */
export async function foreseen<T>(host: Host): Promise<(key: readonly string[]) => T | undefined> {
  const values = new Map((await host.getFact(Expectations)).map(({ key, value }) => [key, value]));
  return (key) => values.get(key.join('\0')) as T | undefined;
}
