import { type Data, UsageError } from '@fig-deploy/core';
import { splitWords } from '../formats/shlex.ts';

type Option = readonly [name: string, value: string];

const WITH_VALUE: Readonly<Record<string, string>> = {
  J: 'ProxyJump',
  i: 'IdentityFile',
  p: 'Port',
  l: 'User',
  c: 'Ciphers',
  m: 'MACs',
  b: 'BindAddress',
};
const SWITCHES: Readonly<Record<string, Option>> = {
  A: ['ForwardAgent', 'yes'],
  a: ['ForwardAgent', 'no'],
  C: ['Compression', 'yes'],
  4: ['AddressFamily', 'inet'],
  6: ['AddressFamily', 'inet6'],
};
// Terminals, verbosity and connection sharing are fig-deploy's own business.
const IGNORED_SWITCHES = 'qvtTx';
const IGNORED_OPTIONS = /^Control(Master|Path|Persist)$/i;

/** Turns arguments of `ssh` into `ssh_options` and `ssh_config_file`. */
export function readSshArguments(line: string): Data {
  const words = splitWords(line, { comments: false });
  if (!words) throw new UsageError('a quote is not closed.');
  const options = new Map<string, string[]>();
  const data: Data = {};
  const add = ([name, value]: Option): void => {
    if (!IGNORED_OPTIONS.test(name)) options.set(name, [...(options.get(name) ?? []), value]);
  };
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, flag, rest = ''] = /^-(.)(.*)/s.exec(word) ?? [];
    if (!flag) throw new UsageError('it has a word that is not an option of ssh. Quote values with spaces.');
    const [switched, named] = [SWITCHES[flag], WITH_VALUE[flag]];
    if (switched || IGNORED_SWITCHES.includes(flag)) {
      if (switched) add(switched);
      if (rest) words.unshift(`-${rest}`);
      continue;
    }
    if (!named && !'oF'.includes(flag)) throw new UsageError(`-${flag} is not supported. Write it as -o Name=value.`);
    const value = rest || words.shift();
    if (!value) throw new UsageError(`-${flag} needs a value.`);
    if (flag === 'F') data.ssh_config_file = value;
    else add(named ? [named, value] : splitOption(value));
  }
  const entries = [...options].map(([name, values]) => [name, values.length > 1 ? values : values[0]]);
  return entries.length > 0 ? { ...data, ssh_options: Object.fromEntries(entries) } : data;
}

function splitOption(text: string): Option {
  const [, name, value] = /^\s*(\w+)(?:\s*=\s*|\s+)(.+)/s.exec(text) ?? [];
  if (!name || !value) throw new UsageError('-o takes Name=value.');
  return [name, value];
}
