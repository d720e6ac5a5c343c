import { arg, fact } from '@fig-deploy/core';
import { splitWords } from '../words.ts';
import { IPTABLES_AREAS, IPTABLES_MATCHES, IPTABLES_TABLE, listedLines, readTable } from './table.ts';

export interface IptablesRule extends Partial<Record<keyof typeof IPTABLES_MATCHES | 'jump', string>> {
  chain: string;
  /** All of the rule after its chain, as `iptables -S` prints it. Negated matches show only here. */
  words: string[];
}

const FIELDS = Object.entries({ ...IPTABLES_MATCHES, jump: '-j' });
const FREE_TEXT = /^--(comment|string|\w+-prefix)$/;
const NOT_THERE = /does a matching rule exist|No chain\/target\/match|Chain '.*' does not exist|Couldn't load target/;

/** A table's rules, in order. */
export const IptablesRules = fact({
  name: 'iptables.IptablesRules',
  args: IPTABLES_TABLE,
  dependsOn: IPTABLES_AREAS,
  command: (table) => readTable(table, ['-S']),
  process: (lines): IptablesRule[] =>
    listedLines(lines)
      .filter((line) => line.startsWith('-A '))
      .map((line) => {
        const [, chain = '', ...words] = splitWords(line);
        const fields = FIELDS.flatMap(([field, option]) => {
          const at = words.findIndex((word, at) => word === option && !FREE_TEXT.test(words[at - 1] ?? ''));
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
  dependsOn: IPTABLES_AREAS,
  command: ({ rule, ...table }) => readTable(table, ['-C', ...rule]),
  default: () => false,
  process(_, { exitCode, stderr }): boolean {
    if (exitCode !== 0 && !NOT_THERE.test(stderr))
      throw new Error(stderr.replace(/^Try .*/m, '').trim() || `exit code ${exitCode}`);
    return exitCode === 0;
  },
});
