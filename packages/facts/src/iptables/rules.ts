import { arg, fact } from '@fig-deploy/core';
import { splitWords } from '../words.ts';
import { IPTABLES_MATCHES, IPTABLES_TABLE, readTable } from './table.ts';

export interface IptablesRule extends Partial<Record<keyof typeof IPTABLES_MATCHES | 'jump', string>> {
  chain: string;
  /** All of the rule after its chain, as `iptables -S` prints it. Negated matches show only here. */
  words: string[];
}

const FIELDS = Object.entries({ ...IPTABLES_MATCHES, jump: '-j' });
const NO_CHAIN = /Chain '.*' does not exist|Couldn't load target/;

/** A table's rules, in order. */
export const IptablesRules = fact({
  name: 'iptables.IptablesRules',
  args: IPTABLES_TABLE,
  command: (table) => readTable(table, ['-S']),
  process: (lines): IptablesRule[] =>
    lines
      .filter((line) => line.startsWith('-A '))
      .map((line) => {
        const [, chain = '', ...words] = splitWords(line);
        const fields = FIELDS.flatMap(([field, option]) => {
          const at = words.indexOf(option);
          return at < 0 || words[at - 1] === '!' ? [] : [[field, words[at + 1]]];
        });
        return { chain, ...Object.fromEntries(fields), words };
      }),
});

/** Whether iptables finds a rule, given as its chain and options, however it is spelled. */
export const IptablesHasRule = fact({
  name: 'iptables.IptablesHasRule',
  args: { rule: arg.list(arg.string()), ...IPTABLES_TABLE },
  successExitCodes: [0, 1, 2],
  command: ({ rule, ...table }) => readTable(table, ['-C', ...rule]),
  default: () => false,
  process(_, { exitCode, stderr }): boolean {
    if (exitCode === 2 && !NO_CHAIN.test(stderr)) throw new Error(stderr.replace(/^Try .*/m, '').trim());
    return exitCode === 0;
  },
});
