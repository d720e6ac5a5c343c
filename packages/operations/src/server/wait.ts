import { arg, type CallContext, call, OperationError, operation, secret, sh } from '@fig-deploy/core';
import { facts, withoutCredentials } from '@fig-deploy/facts';
import { derivedFrom } from '../derived-secret.ts';
import { portNumber } from './network-arguments.ts';
import { poll, positiveSeconds } from './poll.ts';

const REQUEST_SECONDS = 10;

/**
 * Waits until something listens on a TCP port of the host, or until a URL answers the host. Waiting is never a change,
 * and `--dry` does not wait. To check a service that a handler restarts, call `flushHandlers()` first.
 *
 * @example
 * server.wait({ port: 5432 });
 * server.wait({ url: 'http://localhost:8080/health', waitTimeout: 60 });
 */
export const wait = operation({
  name: 'server.wait',
  args: {
    /** A TCP port of the host. */
    port: portNumber.optional(),
    /** An HTTP or HTTPS address, which the host asks for with `curl` or `wget`. Redirects are followed. */
    url: arg
      .name()
      .check((url) => /^https?:\/\/\S+$/.test(url) && URL.canParse(url), 'must be an http:// or https:// address')
      .optional(),
    /** The HTTP status codes to wait for; by default any from 200 to 299. */
    status: arg.list(arg.integer()).optional(),
    /** `false` waits until the port is closed, or the URL stops answering so. */
    present: arg.boolean().default(true),
    /** Seconds after which to fail. The global `timeout` is for each single command. */
    waitTimeout: positiveSeconds.default(300),
    /** Seconds between tries. */
    interval: positiveSeconds.default(0.5),
  },
  subject: ({ port, url }) => (url ? withoutLogin(url) : `port ${port}`),
  check({ port, url, status }) {
    if (url) secret(new URL(url).password);
    if ((port === undefined) === (url === undefined)) return 'Give either `port` or `url`.';
    return status && !url ? '`status` needs `url`.' : undefined;
  },
  healthCheck: true,
  // It changes nothing.
  verify: false,
  touches: [],
  *plan({ port, url, status, present, waitTimeout, interval }) {
    const what = url ? withoutLogin(url) : `port ${port}`;
    async function waitFor(context: CallContext): Promise<void> {
      const obstacle = await poll({ seconds: waitTimeout, interval, signal: context.state.signal }, async () => {
        const { isUp, seen } = url ? await askUrl(context, url, status) : await askPort(context, port);
        return isUp === present ? undefined : seen;
      });
      if (obstacle) throw new OperationError(`Gave up waiting for ${what} after ${waitTimeout} s: ${obstacle}.`);
    }
    yield call(waitFor, { label: `wait for ${what}${present ? '' : ' to go'}`, changedWhen: false, effects: [] });
  },
});

interface Sighting {
  readonly isUp: boolean;
  readonly seen: string;
}

async function askPort({ host }: CallContext, port: number | undefined): Promise<Sighting> {
  const ports = await host.getFact(facts.server.Ports);
  const isUp = ports.some((open) => open.protocol === 'tcp' && open.port === port);
  return { isUp, seen: `${isUp ? 'something' : 'nothing'} listens on it` };
}

async function askUrl({ host }: CallContext, url: string, wanted: readonly number[] | undefined): Promise<Sighting> {
  const href = derivedFrom(url, new URL(url).href);
  // Some builds of BusyBox's wget crash on -T.
  const chooseWget = sh`if wget --version >/dev/null 2>&1; then set -- wget -t 1 -T ${REQUEST_SECONDS}; else set -- timeout ${REQUEST_SECONDS} wget; fi`;
  // curl reads the address from its input, where a password in it is in no process list. wget has no portable way.
  const withWget =
    href === withoutLogin(url)
      ? sh`${chooseWget}; "$@" -S -O /dev/null ${href} 2>&1`
      : sh`echo 'an address with a password needs curl, which is not installed' >&2; exit 1`;
  const command = sh`if command -v curl >/dev/null; then
  printf 'url = %s\n' ${JSON.stringify(href)} | curl -q -gsSL -m ${REQUEST_SECONDS} -o /dev/null -w '\nHTTP/x %{http_code}\n' -K - 2>&1
elif command -v wget >/dev/null; then ${withWget}
else echo 'waiting for a URL needs curl or wget, and neither is installed' >&2; exit 1; fi; :`;
  const output = await host.getFact(facts.server.Command, { command });
  const code = Number([...output.matchAll(/^\s*HTTP\/\S+ (\d{3})/gm)].at(-1)?.[1] ?? 0);
  const complaint = output.split('\n').findLast((line) => /^(curl|wget): |failed|ERROR/.test(line));
  return {
    isUp: wanted ? wanted.includes(code) : code >= 200 && code < 300,
    seen: code ? `it answers with status ${code}` : (complaint?.replace(/\.$/, '') ?? 'no answer'),
  };
}

function withoutLogin(url: string): string {
  return derivedFrom(withoutCredentials(url), Object.assign(new URL(url), { username: '', password: '' }).href);
}
