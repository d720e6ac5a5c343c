import { arg, type CommandResult, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { pathArg, pathWord } from '@fig-deploy/facts';
import { derivedFrom } from '../derived-secret.ts';
import { curlOption, maskCredentials, maskPassword, publicUrl, whyBadHeaders } from '../files/write/http-request.ts';
import { positiveSeconds } from '../server/poll.ts';

const READS_ONLY = ['GET', 'HEAD', 'OPTIONS'];
const UNEXPECTED_STATUS = 222;

/**
 * Sends an HTTP request from the host, with `curl`. The reply's body is the result's `stdout`, and its `stderr` ends in
 * the status, as `HTTP 201`. The address, the headers and the body reach curl on its input, so they are in no process list.
 * GET, HEAD and OPTIONS are no change. `--dry` sends nothing.
 *
 * @example
 * http.request({ url: 'http://localhost:9200/logs', method: 'PUT', json: { settings: {} }, status: [200, 201] });
 */
export const request = operation({
  name: 'http.request',
  idempotent: false,
  args: {
    /** An HTTP or HTTPS address. It may hold a user and a password. */
    url: arg
      .name()
      .transform(maskPassword)
      .check((url) => /^https?:\/\//i.test(url) && URL.canParse(url), 'must be an http:// or https:// address'),
    /** By default GET, or POST if there is a body. */
    method: arg
      .name()
      .check((method) => /^[A-Za-z-]+$/.test(method), 'must be a word such as PUT')
      .transform((method) => method.toUpperCase())
      .optional(),
    /** Headers by name. The values of those that carry credentials are masked. */
    headers: arg.record(arg.string()).transform(maskCredentials).default({}),
    /** Text or bytes to send as they are. Without a `Content-Type` header, it goes as a form. */
    body: arg.union(arg.string(), arg.bytes()).optional(),
    /** An object or a list to send as JSON, in place of `body`. */
    json: arg.custom<object>('object', (value) => typeof value === 'object' && value !== null, JSON.parse).optional(),
    /** The status codes that are a success; by default any from 200 to 299. */
    status: arg.list(arg.integer().check((code) => code >= 100 && code <= 599, 'must be from 100 to 599')).optional(),
    /** Follow redirects. curl keeps `Authorization` and cookies from other hosts, but sends them any other header. */
    followRedirects: arg.boolean().default(false),
    /** A file on the host with the authorities to trust, in place of the system's. */
    caFile: pathArg().optional(),
    /** Do not check the server's certificate. */
    insecure: arg.boolean().default(false),
    /** Seconds for the whole exchange. */
    requestTimeout: positiveSeconds.default(30),
    /** Whether it counts as a change, or a function of the reply's `status` and `body` that says so. */
    changedWhen: arg
      .union(arg.boolean(), arg.function<(reply: { status: number; body: string }) => boolean>())
      .optional(),
    /** A shell command by which a transaction takes the request back. */
    undo: arg.command().optional(),
  },
  subject: ({ url }) => shown(url),
  check({ body, json, method, headers, status }) {
    if (body !== undefined && json !== undefined) return 'give either `body` or `json`.';
    if (method === 'HEAD' && (body ?? json) !== undefined) return 'HEAD takes no body.';
    return status?.length === 0 ? '`status` is empty, so no reply would do.' : whyBadHeaders(headers);
  },
  verify: false,
  *plan({ url, json, status, changedWhen, undo, ...args }) {
    const body = json === undefined ? args.body : JSON.stringify(json);
    const usual = body === undefined ? 'GET' : 'POST';
    const { method = usual } = args;
    const typed = json === undefined || Object.keys(args.headers).some((name) => /^content-type$/i.test(name));
    const headers = { ...args.headers, ...(!typed && { 'Content-Type': 'application/json' }) };
    const config = [
      curlOption('url', new URL(url).href),
      // To curl, a header with nothing after its colon is one to leave out.
      ...Object.entries(headers).map(([name, value]) =>
        curlOption('header', value.trim() ? `${name}: ${value}` : `${name};`),
      ),
    ];
    const flags = sh`-m ${args.requestTimeout} ${[
      method === 'HEAD' ? ['-I'] : method === usual ? [] : ['-X', method],
      body === undefined ? [] : ['--data-binary', '@-'],
      args.followRedirects ? ['-L', '--proto-redir', '=http,https'] : [],
      args.caFile ? sh`--cacert ${pathWord(args.caFile)}` : [],
      args.insecure ? ['-k'] : [],
    ]}`;
    const label = `${method} ${shown(url)}`;
    const changes = changedWhen ?? !READS_ONLY.includes(method);
    yield exchange(flags, status).with({
      label,
      input: Buffer.concat([Buffer.from(`${config.join('\n')}\n\n`), Buffer.from(body ?? '')]),
      changedWhen:
        typeof changes === 'function'
          ? (result) => changes({ status: statusIn(result), body: result.stdout })
          : changes && undefined,
      ...(changes === false && { effects: [] }),
      undo,
      successExitCodes: [0],
      shellExecutable: 'sh',
      explain: (result) =>
        result.exitCode === UNEXPECTED_STATUS
          ? `${label} answered with status ${statusIn(result)}, not ${status?.join(' or ') ?? '2xx'}.`
          : `${label} failed: ${result.stderr.trim()}`,
    });
  },
});

/** Its stdin is curl's configuration, an empty line, and the body. */
function exchange(flags: ShellCommand, status: readonly number[] | undefined): ShellCommand {
  return sh`command -v curl >/dev/null || { echo 'curl is not installed.' >&2; exit 1; }
config=; while IFS= read -r line && [ "$line" ]; do config="$config$line
"; done
reply=$(mktemp) || exit; trap 'rm -f "$reply"' EXIT; trap 'exit 1' HUP TERM
exec 3<&0
code=$(printf %s "$config" | curl -q -gsS ${flags} -o "$reply" -w '%{http_code}' -K /dev/fd/4 4<&0 <&3) && cat "$reply" || exit
echo "HTTP $code" >&2
case $code in ${sh.raw(status?.join(' | ') ?? '2??')}) ;; *) exit ${UNEXPECTED_STATUS} ;; esac`;
}

function statusIn({ stderr }: CommandResult): number {
  return Number(/HTTP (\d+)\s*$/.exec(stderr)?.[1]);
}

// Where the address's own escaping hides a secret from the mask, all of it is masked.
function shown(url: string): string {
  const plain = publicUrl(new URL(url));
  return plain.includes('%') ? derivedFrom(url, plain) : plain;
}
