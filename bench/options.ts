import yargs from 'yargs';

const SUITES = ['site', 'server', 'files', 'startup', 'transfer', 'scale'] as const;
export const PEERS = ['ansible', 'mitogen', 'pyinfra'] as const;
const CASES = ['first', 'first-alone', 'unchanged', 'unchanged-alone', 'dry', 'changed', 'exec'] as const;

export type Options = ReturnType<typeof parseOptions>;

function listOf<T extends string>(flag: string, choices: readonly T[], describe: string) {
  const coerce = (value: string): T[] =>
    (value === 'none' ? [] : value.split(',')).map((word) => {
      const choice = choices.find((known) => known === word);
      if (!choice) throw new Error(`--${flag} takes "none" or a list of ${choices.join(', ')}; not "${word}".`);
      return choice;
    });
  return { type: 'string', default: choices.join(','), describe, coerce } as const;
}

function count(flag: string, fallback: number, describe: string, least = 1) {
  const coerce = (value: number): number => {
    if (!Number.isInteger(value) || value < least) throw new Error(`--${flag} takes a whole number from ${least}.`);
    return value;
  };
  return { type: 'number', default: fallback, describe, coerce } as const;
}

export function parseOptions(argv: string[]) {
  return yargs(argv)
    .scriptName('npm run bench --')
    .options({
      suites: listOf('suites', SUITES, 'Suites to run'),
      peers: listOf('peers', PEERS, 'Other tools to run where installed, or "none"'),
      cases: listOf('cases', CASES, 'Cases of the site and server suites'),
      hosts: count('hosts', 20, 'Hosts of the site and server suites'),
      rtt: count('rtt', 40, 'Round trip, in milliseconds', 0),
      runs: count('runs', 5, 'Runs of each quick measurement'),
      'slow-runs': count('slow-runs', 1, 'Runs of the peers, the large file and the scale suite'),
      files: count('files', 5000, 'Small files to sync'),
      mib: count('mib', 1024, 'Size of the large file, in MiB'),
      connections: count('connections', 1000, 'Hosts of the scale suite', 10),
      crowd: count('crowd', 5000, 'Hosts of the largest run of the scale suite, or 0 to leave it out', 0),
      out: { type: 'string', default: 'bench/results', describe: 'Folder for results.md, results.json and chart.svg' },
    })
    .version(false)
    .strict()
    .parseSync();
}
