import { join } from 'node:path';
import { CLI } from './paths.ts';
import { type Running, type RunOptions, type RunResult, run } from './run.ts';
import { type Files, scratch, writeFiles } from './scratch.ts';

export interface OperationReport {
  name: string;
  status: 'changed' | 'unchanged' | 'failed' | 'skipped' | 'unknown';
  stdout: string;
  stderr: string;
  [field: string]: unknown;
}

export interface HostReport {
  name: string;
  status: 'ok' | 'failed' | 'unreachable' | 'skipped';
  requests: number;
  operations: OperationReport[];
  [field: string]: unknown;
}

/** The document that `--json` prints. */
export interface Report {
  version: number;
  dry: boolean;
  hosts: HostReport[];
  [field: string]: unknown;
}

export type JsonResult = RunResult & { report: Report };

export interface Project {
  dir: string;
  path(relative: string): string;
  write(files: Files): void;
  /** Runs the built command in the project's folder, with an empty home folder and no SSH agent. */
  run(args: string[], options?: RunOptions): Running;
  /** Runs it with `--json`, and parses the document. */
  json(args: string[], options?: RunOptions): Promise<JsonResult>;
}

/** A scratch folder holding a user's files, with no package.json or node_modules. */
export function project(files: Files = {}): Project {
  const dir = scratch(files);
  const isolated = {
    HOME: scratch(),
    SSH_AUTH_SOCK: undefined,
    XDG_STATE_HOME: undefined,
    XDG_CONFIG_HOME: undefined,
    FORCE_COLOR: undefined,
    NO_COLOR: undefined,
    CI: undefined,
    // Node reads these at every start, which can take as long as the rest of it.
    NODE_EXTRA_CA_CERTS: undefined,
  };
  const runCli: Project['run'] = (args, options) =>
    run([process.execPath, CLI, ...args], { cwd: dir, ...options, env: { ...isolated, ...options?.env } });
  return {
    dir,
    path: (relative) => join(dir, relative),
    write: (more) => writeFiles(dir, more),
    run: runCli,
    async json(args, options) {
      const end = args.includes('--') ? args.indexOf('--') : args.length;
      const result = await runCli(args.toSpliced(end, 0, '--json'), options);
      return { ...result, report: parseReport(result) };
    },
  };
}

export function parseReport({ code, stdout, stderr }: RunResult): Report {
  try {
    return JSON.parse(stdout);
  } catch (cause) {
    throw new Error(`The command exited with ${code} and printed no JSON document:\n${stdout}${stderr}`, { cause });
  }
}

/** The names of the operations that ended with `status`, once for each host where they did. */
export function named(report: Report, status: OperationReport['status']): string[] {
  return report.hosts.flatMap((host) => host.operations.filter((op) => op.status === status).map((op) => op.name));
}

/** The source of an inventory.ts, from group names to host names to host data. */
export function inventoryFile(groups: Record<string, Record<string, object>>): string {
  return Object.entries(groups)
    .map(([group, hosts]) => `export const ${group} = ${JSON.stringify(Object.entries(hosts))};\n`)
    .join('');
}
