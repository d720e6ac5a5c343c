import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { type Project, project, repoPath, run, scratch } from '../support/index.ts';

export const HERE = repoPath('e2e/released');

/** Runs of a few command lines, each run in a fresh copy of programs/. */
export const COMMAND_LINES: Record<string, string[]> = JSON.parse(readFileSync(`${HERE}/command-lines.json`, 'utf8'));

/** The paths of the files and links under a folder. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)))
    .sort();
}

export interface Outcome {
  readonly exitCode: number | null;
  readonly document: unknown;
}

/** A copy of programs/, and the fig-deploy that is built under `root` to run them. */
export class Programs {
  readonly project: Project;
  readonly home = scratch();
  readonly #root: string;

  constructor(root = repoPath()) {
    // Recorded modes must not depend on who runs the tests.
    process.umask(0o022);
    const source = join(HERE, 'programs');
    const files = filesIn(source).map((path) => [relative(source, path), readFileSync(path)]);
    this.project = project({ ...Object.fromEntries(files), 'node_modules/.keep': '' });
    symlinkSync(root, this.project.path('node_modules/fig-deploy'));
    this.#root = root;
  }

  /** Runs a library script, or a command line with `--json`. */
  async run(line: string, env: Record<string, string> = {}): Promise<Outcome> {
    const words = line.split(' ');
    const end = words.includes('--') ? words.indexOf('--') : words.length;
    const argv = line.endsWith('.mjs')
      ? words
      : [join(this.#root, 'dist/cli.js'), ...words.toSpliced(end, 0, '--json')];
    const { code, stdout, stderr } = await run([process.execPath, ...argv], {
      cwd: this.project.dir,
      env: {
        HOME: this.home,
        XDG_STATE_HOME: undefined,
        XDG_CONFIG_HOME: undefined,
        NODE_EXTRA_CA_CERTS: undefined,
        ...env,
      },
    });
    if (!stdout.startsWith('{')) throw new Error(`${line} printed no JSON:\n${stdout}${stderr}`);
    return { exitCode: code, document: JSON.parse(stdout.replaceAll(this.project.dir, '<project>')) };
  }

  /** What the programs have written under out/. */
  written(): Record<string, string> {
    const describe = (path: string): string => {
      const stat = lstatSync(path);
      if (stat.isSymbolicLink()) return `-> ${readlinkSync(path)}`;
      return `${(stat.mode & 0o777).toString(8)} ${readFileSync(path, 'utf8')}`;
    };
    const out = this.project.path('out');
    if (!existsSync(out)) return {};
    return Object.fromEntries(filesIn(out).map((path) => [relative(out, path), describe(path)]));
  }

  async runAll(lines: readonly string[]): Promise<{ runs: Record<string, Outcome>; written: Record<string, string> }> {
    const runs: Record<string, Outcome> = {};
    for (const line of lines) runs[line] = await this.run(line);
    return { runs, written: this.written() };
  }
}
