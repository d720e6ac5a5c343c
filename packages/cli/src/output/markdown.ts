import type { Change, OperationResult, Report, State, Step } from '@fig-deploy/core';
import { type Differ, loadDiffer } from './diff.ts';
import { groupHosts } from './grouping.ts';
import { hostList } from './host-list.ts';
import { titleOf } from './rows.ts';
import { planTotals } from './summary.ts';
import { linesOf, plain } from './text.ts';
import { plural } from './units.ts';

const MAX_HOSTS = 10;
// GitHub takes a comment of up to 65,536 characters.
const MAX_LENGTH = 60_000;
const MAX_LINES = 200;
const MAX_LINE = 500;
const VERBS: Partial<Record<string, string>> = {
  changed: 'Change',
  failed: 'Fail',
  unknown: 'Unknown',
  unchanged: 'Run',
};

/**
 * A planned State's plan as Markdown, for a pull request. With the config's `DIFF`, it has the diffs of the files that
 * every user of their host may read.
 */
export async function planMarkdown(state: State): Promise<string> {
  return `${markdownLines(state.steps, state.report(), await loadDiffer()).join('\n')}\n`;
}

export function markdownLines(steps: readonly Step[], { hosts, stop }: Report, differ: Differ): string[] {
  const entries = steps.flatMap((step) => entriesOf(step, differ));
  const problems = groupHosts(hosts.flatMap(({ name, error }) => (error ? [[name, error] as const] : []))).map(
    (group) => [`**Fails on** ${code(hostList(group.hosts, MAX_HOSTS))}`, ...fenced(linesOf(group.value), 'text')],
  );
  const head = [
    [`## Plan for ${plural(hosts.length, 'host')}`],
    [`${plain(planTotals(steps)) || 'No operations'}.`],
    ...(stop ? [[`**The plan is not complete:** ${code(stop.message)}`]] : []),
    ...(entries.length + problems.length === 0 && !stop ? [['Nothing to change.']] : []),
  ];
  return fitted([...head, ...problems, ...entries]).flatMap((block, at) => (at > 0 ? ['', ...block] : block));
}

function entriesOf(step: Step, differ: Differ): string[][] {
  const results = [...step.planned].filter(
    ([, { status, commands }]) => status !== 'skipped' && (status !== 'unchanged' || commands.length > 0),
  );
  return groupHosts(results.map(([host, result]) => [host.name, describe(result, differ)])).map(({ hosts, value }) => [
    `**${value.verb}** ${value.title} on ${code(hostList(hosts, MAX_HOSTS))}${value.remark}`,
    ...fenced(value.commands, 'text'),
    ...fenced(value.diff, 'diff'),
  ]);
}

interface Description {
  readonly verb: string;
  readonly title: string;
  readonly remark: string;
  readonly commands: readonly string[];
  readonly diff: readonly string[];
}

function describe(result: OperationResult, differ: Differ): Description {
  const { status, delegatedTo, reason, error, provisional, unsettles } = result;
  const remarks = [
    delegatedTo && `runs on ${code(delegatedTo)}`,
    reason && code(reason),
    error && code(error),
    result.irreversible && 'cannot be undone',
    provisional && 'provisional',
    unsettles && `${plural(unsettles, 'later operation')} may differ after this`,
  ].filter(Boolean);
  return {
    verb: VERBS[status] ?? status,
    title: code(plain(titleOf(result))),
    remark: remarks.length > 0 ? ` (${remarks.join('; ')})` : '',
    commands: result.commands.flatMap(linesOf),
    diff: differ(result.changes.map(withoutPrivateContent)),
  };
}

// Whoever can read a pull request need not be able to read the host.
function withoutPrivateContent(change: Change): Change {
  if (change.kind !== 'content' || change.readable) return change;
  return { kind: 'note', text: `${change.path}: ${change.before === null ? 'a new file' : 'new content'}, not shown` };
}

function fitted(blocks: readonly string[][]): string[][] {
  let length = 0;
  const kept = blocks.filter((block) => {
    length += block.join('\n').length + 2;
    return length <= MAX_LENGTH;
  });
  const left = blocks.length - kept.length;
  return left === 0 ? kept : [...kept, [`**${left} more do not fit here.** \`--dry --diff\` shows the whole plan.`]];
}

/** Text from a host or a deploy stays text: no run of backticks in it can end the span or the block around it. */
function code(text: string): string {
  const line = cut(plain(linesOf(text).join(' ')));
  const ticks = ticksAround([line], 1);
  return line.includes('`') ? `${ticks} ${line} ${ticks}` : `${ticks}${line}${ticks}`;
}

function fenced(lines: readonly string[], language: string): string[] {
  if (lines.length === 0) return [];
  const more = lines.length > MAX_LINES ? [`... and ${lines.length - MAX_LINES} more lines`] : [];
  const shown = [...lines.slice(0, MAX_LINES).flatMap((line) => linesOf(line).map(plain).map(cut)), ...more];
  const ticks = ticksAround(shown, 3);
  return ['', `${ticks}${language}`, ...shown, ticks];
}

function ticksAround(lines: readonly string[], least: number): string {
  const runs = lines.flatMap((line) => line.match(/`+/g) ?? []);
  return '`'.repeat(runs.reduce((most, run) => Math.max(most, run.length + 1), least));
}

function cut(line: string): string {
  return line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)} ...` : line;
}
