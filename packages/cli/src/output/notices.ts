import { ConnectionError, type StateEvent } from '@fig-deploy/core';
import { type Problem, problemLines, toProblem } from './error.ts';
import { groupHosts } from './grouping.ts';
import { hostList } from './host-list.ts';
import type { Screen } from './screen.ts';
import { bold, cyan, dim, indented, linesOf, red, type Text, yellow } from './text.ts';

type Failure = Problem & { readonly unreachable: boolean };

const MAX_GROUPS = 8;
const MAX_LIVE_LINES = 30;
const GATHER_MS = 300;

/** Prints what is not an operation's result: warnings, hosts that drop out, and the traces of `-vv` and `-vvv`. */
export class Notices {
  readonly #screen: Screen;
  readonly #verbosity: number;
  #failures: [string, Failure][] = [];
  #warnings: [string, string][] = [];
  #printed = 0;
  #timer?: NodeJS.Timeout;

  constructor(screen: Screen, verbosity: number) {
    this.#screen = screen;
    this.#verbosity = verbosity;
  }

  follow(event: StateEvent): void {
    switch (event.type) {
      case 'hostConnectError':
      case 'hostFail': {
        if (event.type === 'hostFail' && event.result) break;
        const problem = toProblem(event.error);
        const { message } = problem;
        const location = event.error instanceof ConnectionError ? undefined : problem.location;
        this.#failures.push([event.host.name, { message, location, unreachable: event.type === 'hostConnectError' }]);
        this.#flushSoon();
        break;
      }
      case 'message':
        this.#message(event);
        break;
      case 'operationHostRetry':
        this.#warnings.push([
          event.host.name,
          `${event.step.name}: retry ${event.retry} of ${event.of}, since ${event.reason}`,
        ]);
        this.#flushSoon();
        break;
      case 'stageStart':
      case 'planReady':
        this.flush();
        break;
      case 'hostConnect':
        this.#trace(2, event.host.name, 'connected');
        break;
      case 'hostDisconnect':
        this.#trace(3, event.host.name, 'disconnected');
        break;
      case 'commandStart':
        this.#trace(2, event.host.name, `$ ${(this.#verbosity >= 3 && event.script) || event.label}`);
        break;
      case 'factLoad':
        this.#trace(3, event.host.name, `fact ${event.fact} $ ${event.script}`);
        break;
    }
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const warnings = this.#grouped(this.#warnings, (where, text) => warningLines(`${where}: ${text}`));
    const failures = this.#grouped(this.#failures, (where, { message, location, unreachable }) =>
      problemLines({ message: `${where}: ${message}`, location }, unreachable ? red(bold('unreachable:')) : undefined),
    );
    this.#warnings = [];
    this.#failures = [];
    this.#printed += warnings.length + failures.length;
    this.#screen.print('stderr', [...warnings, ...failures]);
  }

  #grouped<T>(entries: readonly [string, T][], describe: (where: string, value: T) => Text[]): Text[] {
    const groups = groupHosts(entries);
    const shown = this.#verbosity > 0 ? groups : groups.slice(0, MAX_GROUPS);
    const others = groups.slice(shown.length).flatMap((group) => group.hosts);
    return [
      ...shown.flatMap(({ hosts, value }) => describe(hostList(hosts, this.#verbosity > 0 ? hosts.length : 5), value)),
      ...(others.length > 0 ? [dim(`  and the like for ${hostList(others, 3)}; -v shows them`)] : []),
    ];
  }

  #message({ level, host, text }: StateEvent & { type: 'message' }): void {
    if (level !== 'warning') {
      const lines = linesOf(text).map((line) => [host && hostPrefix(host.name), line]);
      this.#screen.print(level === 'info' ? 'stdout' : 'stderr', lines);
    } else if (host) {
      this.#warnings.push([host.name, text]);
      this.#flushSoon();
    } else {
      this.#screen.print('stderr', warningLines(text));
    }
  }

  // What befalls one host usually befalls many within a moment. After a screenful, the rest waits for the stage to end.
  #flushSoon(): void {
    if (this.#printed >= MAX_LIVE_LINES && this.#verbosity === 0) return;
    this.#timer ??= setTimeout(() => this.flush(), GATHER_MS).unref();
  }

  #trace(level: number, host: string, text: string): void {
    if (this.#verbosity < level) return;
    this.#screen.print(
      'stderr',
      linesOf(text).map((line) => [hostPrefix(host), dim(line)]),
    );
  }
}

export function hostPrefix(name: string): Text {
  return [cyan(`[${name}]`), ' '];
}

export function warningLines(text: string): Text[] {
  const [first, ...rest] = linesOf(text);
  return [[yellow(bold('warning:')), ' ', first], ...indented(rest, 2)];
}
