import { FLAG_GROUPS, type FlagGroup } from '../arguments/flags.ts';
import { flagDefinitions, paragraph, section } from '../arguments/help.ts';
import { bold, type Text } from '../output/text.ts';
import type { Command } from './command.ts';

const INVENTORY =
  'An inventory is a file (TypeScript, JavaScript, Ansible INI or YAML, JSON, a list of hosts), or hosts with commas between, such as web1,admin@web2:2222,@docker/db,@local.';

const EXIT_CODES = [
  ['0', 'Success'],
  ['1', 'A host failed or was unreachable'],
  ['2', 'Bad usage, inventory or deploy file; nothing was changed'],
  ['3', '--check found pending changes'],
  ['130', 'Interrupted, or declined at a prompt'],
] as const;

export function generalHelp(commands: readonly Command[], width: number): Text[] {
  const forms = commands.map(({ usage, summary }) => [usage, summary] as const);
  return [
    [bold('fig-deploy'), ' configures servers from TypeScript, with nothing installed on them.'],
    ...section('Usage: fig-deploy ...', forms, width, Math.min(42, Math.floor(width / 2) - 4)),
    '',
    ...paragraph(INVENTORY, width),
    ...groupSections(Object.keys(FLAG_GROUPS) as FlagGroup[], width),
    ...section('Exit codes', EXIT_CODES, width, 3),
  ];
}

export function commandHelp({ usage, summary, details, groups, flags = {} }: Command, width: number): Text[] {
  return [
    [bold('Usage:'), ` fig-deploy ${usage}`],
    '',
    ...paragraph(`${summary}.${details ? `\n\n${details}` : ''}`, width),
    ...section('Options', flagDefinitions(flags), width),
    ...groupSections([...groups, 'General'], width),
  ];
}

function groupSections(groups: readonly FlagGroup[], width: number): Text[] {
  return groups.flatMap((group) => section(group, flagDefinitions(FLAG_GROUPS[group]), width));
}
