import { fact, sh } from '@fig-deploy/core';

/** Some minimal systems come without tar. */
export const HasTar = fact<boolean>({
  name: 'files.HasTar',
  dependsOn: [],
  command: () => sh`command -v tar || :`,
  process: (lines) => lines.length > 0,
  // A pending operation that installs it changes how a tree travels, not what arrives.
  predict: (_args, { host }): Promise<boolean> => host.getFact(HasTar),
});

/** The host's clock, in seconds since 1970. */
export const Clock = fact<number>({
  name: 'files.Clock',
  dependsOn: [],
  command: () => sh`date +%s`,
  process([seconds = '']) {
    if (!/^\d+$/.test(seconds)) throw new Error(`date printed ${JSON.stringify(seconds)}`);
    return Number(seconds);
  },
  predict: (_args, { host }): Promise<number> => host.getFact(Clock),
});
