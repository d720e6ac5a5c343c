import { arg, type OutputOf, type ShellCommand, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { unknownLine } from '../tool-output.ts';

/** Which table is meant. */
export const IPTABLES_TABLE = {
  /** The table. */
  table: arg.oneOf('filter', 'nat', 'mangle', 'raw', 'security').default('filter'),
  /** 4 for `iptables`, 6 for `ip6tables`. */
  version: arg.oneOf(4, 6).default(4),
};

export type IptablesTable = OutputOf<typeof IPTABLES_TABLE>;

/** The options that `!` can negate, by the names that rules have for them. */
export const IPTABLES_MATCHES = {
  protocol: '-p',
  source: '-s',
  destination: '-d',
  inInterface: '-i',
  outInterface: '-o',
} as const;

export function iptables({ table, version }: IptablesTable): ShellCommand {
  return sh`${programOf(version)} -w -t ${table}`;
}

export function readTable(table: IptablesTable, words: readonly string[]): ShellCommand {
  return sh`${ifInstalled(programOf(table.version))} echo; ${iptables(table)} ${words}`;
}

/** The lines of `iptables -S`, less its warnings. */
export function listedLines(lines: readonly string[]): string[] {
  const listed = lines.filter((line) => line !== '' && !line.startsWith('# Warning:'));
  const stray = listed.find((line) => !/^(-P \S+ [A-Z]+$|-N \S+$|-A \S)/.test(line));
  if (stray) throw unknownLine('iptables', stray);
  return listed;
}

/** Firewall services and Docker load rules when they start. */
export const IPTABLES_AREAS = ['firewall', 'packages', 'services'];

function programOf(version: 4 | 6): string {
  return version === 6 ? 'ip6tables' : 'iptables';
}
