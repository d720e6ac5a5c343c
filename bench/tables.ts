import { type CaseResult, isMet } from './result.ts';

/** Three significant digits, and no exponent. */
export function figure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

/** The results as Markdown: the measurements, then the targets. */
export function tables(results: CaseResult[]): string {
  const measured = results.flatMap(({ title, measurements }) =>
    measurements.map(({ tool, seconds, runs, requests, turns, megabytes }, index) => [
      index === 0 ? title : '',
      tool,
      figure(seconds),
      runs.length > 1 ? `${figure(Math.min(...runs))}–${figure(Math.max(...runs))} (${runs.length})` : '(1)',
      figure(seconds / (measurements[0]?.seconds ?? seconds)),
      requests?.toString() ?? '',
      turns?.toFixed(0) ?? '',
      megabytes.toFixed(0),
    ]),
  );
  const targets = results.flatMap(({ title, targets }) =>
    targets.map((target) => [
      title,
      target.what,
      figure(target.value),
      `${target.bound} ${Number(figure(target.limit))}`,
      isMet(target) ? 'met' : 'MISSED',
    ]),
  );
  return [
    table(['Case', 'Tool', 'Median, s', 'Range (runs)', 'Ratio', 'Requests', 'Turns', 'Peak MB'], measured),
    table(['Case', 'Figure', 'Measured', 'Target', 'Result'], targets),
  ].join('\n\n');
}

function table(head: string[], rows: string[][]): string {
  const widths = head.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)));
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}
