import type { Activity } from './activity.ts';
import { hostList } from './host-list.ts';
import { titleOf } from './rows.ts';
import type { Screen } from './screen.ts';
import { abridged, cyan, dim, joined, pad, red, type Text } from './text.ts';
import { duration, plural, size } from './units.ts';

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 100;
const HEARTBEAT_MS = 30_000;
const SLOW_MS = 2000;
const MAX_ROWS = 4;
const BAR_WIDTH = 20;

/** Keeps a terminal's last lines up to date; for a log, says now and then what is slow. Gives a function that ends it. */
export function showProgress(screen: Screen, activity: Activity): () => void {
  let frame = 0;
  const timer = screen.isTerminal('stderr')
    ? setInterval(() => screen.status(statusLines(activity, SPINNER.charAt(frame++ % SPINNER.length))), FRAME_MS)
    : setInterval(() => screen.print('stderr', heartbeat(activity)), HEARTBEAT_MS);
  timer.unref();
  return () => {
    clearInterval(timer);
    screen.status([]);
  };
}

function statusLines(activity: Activity, spinner: string): Text[] {
  const { stage, hostCount, waiting, failures, started } = activity;
  const now = performance.now();
  const overall = (label: string, done: number, total: number): Text => [
    [cyan(spinner), ' ', pad(label, 11), bar(done, total), ' '],
    joined(
      [`${done}/${total}`, failures > 0 && red(`${plural(failures, 'host')} failed`), dim(duration(now - started))],
      '  ',
    ),
  ];
  if (stage === 'Setup') return [];
  if (stage === 'Disconnect') return [[cyan(spinner), ' Disconnecting']];
  if (stage !== 'Execute') {
    const slow = now - started > SLOW_MS && waiting.size > 0;
    return [
      overall(stage === 'Connect' ? 'Connecting' : 'Planning', hostCount - waiting.size, hostCount),
      ...(slow ? [dim('  waiting for ', hostList([...waiting].map(String), 3))] : []),
    ];
  }
  const steps = [...activity.bySteps()].map(([step, { hosts, since }]) => [
    '  ',
    joined(
      [titleOf(step), hostCount > 1 && cyan(hostList(hosts, 3)), now - since > SLOW_MS && dim(duration(now - since))],
      '  ',
    ),
  ]);
  const transfers = [...activity.transfers.values()];
  const width = Math.max(0, ...transfers.slice(0, MAX_ROWS).map(({ host }) => host.name.length));
  const bars = transfers.map(({ host, label, bytes, total }) => [
    ['    ', pad(cyan(host.name), width), ' '],
    total === undefined ? size(bytes) : [bar(bytes, total), ` ${size(bytes)} of ${size(total)}`],
    dim('  ', abridged(label, 60)),
  ]);
  return ['', overall('Running', activity.ended, activity.total), ...fewOf(steps), ...fewOf(bars)];
}

function heartbeat(activity: Activity): Text[] {
  const now = performance.now();
  return [...activity.bySteps()]
    .filter(([, { since }]) => now - since >= HEARTBEAT_MS / 2)
    .slice(0, MAX_ROWS)
    .map(([step, { hosts, since }]) => [
      `still running after ${duration(now - since)}: `,
      titleOf(step),
      ` on ${hostList(hosts, 3)}`,
    ]);
}

function fewOf(lines: readonly Text[]): readonly Text[] {
  return lines.length > MAX_ROWS
    ? [...lines.slice(0, MAX_ROWS), dim(`    and ${lines.length - MAX_ROWS} more`)]
    : lines;
}

function bar(done: number, total: number): Text {
  const filled = Math.min(BAR_WIDTH, Math.floor((BAR_WIDTH * done) / Math.max(1, total)));
  return [cyan('━'.repeat(filled)), dim('─'.repeat(BAR_WIDTH - filled))];
}
