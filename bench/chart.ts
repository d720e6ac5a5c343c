import type { Measurement } from './measure.ts';
import { type CaseResult, FIG } from './result.ts';
import { figure } from './tables.ts';
import { FLOOR } from './tools/floor.ts';

const WIDTH = 760;
const MARGIN = 20;
const BAR_START = 170;
const BAR_LENGTH = 450;
const ROW = 22;

const COLOURS: Record<string, string> = { [FIG]: '#7c3aed', [FLOOR]: '#cbd5e1' };

/** An SVG with a group of bars for each case. Each group has its own linear scale, from zero. */
export function chart(heading: string, results: CaseResult[]): string {
  const shapes = [text(MARGIN, 30, heading, 'font-size="15" font-weight="600"')];
  let y = 40;
  for (const { title, measurements } of results) {
    y += ROW + 6;
    shapes.push(text(MARGIN, y, title, 'font-weight="600"'));
    const longest = Math.max(...measurements.map(({ seconds }) => seconds));
    for (const measurement of measurements.toSorted((a, b) => a.seconds - b.seconds)) {
      y += ROW;
      shapes.push(...bar(y, measurement, longest, measurements[0]?.seconds ?? longest));
    }
  }
  const size = `width="${WIDTH}" height="${y + MARGIN}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${WIDTH} ${y + MARGIN}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#0f172a">
<title>${heading}</title>
<rect ${size} rx="8" fill="#fff"/>
${shapes.join('\n')}
</svg>
`;
}

function bar(y: number, { tool, seconds }: Measurement, longest: number, ours: number): string[] {
  const length = Math.max(1, Math.round((seconds / longest) * BAR_LENGTH));
  const ratio = tool in COLOURS ? '' : ` (${Number((seconds / ours).toPrecision(2))}×)`;
  return [
    text(BAR_START - 10, y, tool, 'text-anchor="end"'),
    `<rect x="${BAR_START}" y="${y - 12}" width="${length}" height="15" rx="2" fill="${COLOURS[tool] ?? '#64748b'}"/>`,
    text(BAR_START + length + 8, y, `${figure(seconds)} s${ratio}`, 'fill="#334155"'),
  ];
}

function text(x: number, y: number, content: string, attributes: string): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}
