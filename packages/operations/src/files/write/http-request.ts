import { type ShellCommand, secret, sh } from '@fig-deploy/core';
import { maskLogins, pathWord } from '@fig-deploy/facts';

// As long as wget waits for a server that sends nothing. curl would wait for ever.
const STALL_SECONDS = 900;

type Extra = Readonly<Record<string, string>>;

export interface HttpRequest {
  readonly url: URL;
  readonly headers: Extra;
  readonly insecure: boolean;
  readonly proxy?: string;
  readonly tempDir?: string;
  readonly extraCurlArgs: Extra;
  readonly extraWgetArgs: Extra;
}

/** Has a URL's password or token masked wherever arguments are shown. A proxy's may be of any scheme. */
export function maskPassword(src: string): string {
  const password = URL.canParse(src) && new URL(src).password;
  if (password) secret(password);
  return maskLogins(src);
}

/** The same for the headers that carry credentials. Masking every value would hide words like `text/plain` everywhere. */
export function maskCredentials(headers: Record<string, string>): Record<string, string> {
  for (const [name, value] of Object.entries(headers))
    if (/auth|cookie|key|pass|secret|token/i.test(name)) secret(value);
  return headers;
}

/** It does not repeat the value, which may hold a secret. */
export function whyBadHeaders(headers: Extra): string | undefined {
  const bad = Object.entries(headers).find(([name, value]) => !/^[\w.-]+$/.test(name) || /[\0\r\n]/.test(value));
  return bad && `the header ${JSON.stringify(bad[0])} needs a plain name and a value on one line.`;
}

/** A line of a configuration file for curl. */
export function curlOption(name: string, value: string): string {
  return `${name} = "${value.replace(/["\\]/g, '\\$&')}"`;
}

/** The URL without what may be a secret. */
export function publicUrl(url: URL): string {
  return `${url.protocol}//${url.host}${url.pathname}`;
}

/**
 * A producer that prints the reply's body, and its stdin. The URL, the headers and the proxy travel in that stdin and
 * then in private files, so they show neither in the host's process list nor in our own output.
 */
export function httpProducer(request: HttpRequest): { producer: ShellCommand; stdin: Uint8Array } {
  const { url, insecure, proxy = '', tempDir } = request;
  const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}`);
  const forCurl = (name: string, value: string): string => `curl ${curlOption(name, value)}`;
  const lines = [
    url.href,
    proxy,
    forCurl('url', url.href),
    ...(proxy ? [forCurl('proxy', proxy)] : []),
    ...headers.flatMap((header) => [forCurl('header', header), `wget header = ${header}`]),
  ];
  const wgetFlags = [...(insecure ? ['--no-check-certificate'] : []), ...flagsOf(request.extraWgetArgs)];
  const confidential = headers.length > 0 || url.username !== '' || url.password !== '';
  const fetch = sh`read -r url; read -r proxy; : >"$work/.fig-wget"
while read -r tool line; do printf '%s\n' "$line" >>"$work/.fig-$tool"; done
if command -v curl >/dev/null 2>&1; then
  exec curl -fsSLg -Y 1 -y ${STALL_SECONDS} ${insecure ? '-k' : []} ${flagsOf(request.extraCurlArgs)} -K "$work/.fig-curl"
fi
command -v wget >/dev/null 2>&1 || fail 'This host has neither curl nor wget. Install one.'
[ -z "$proxy" ] || export http_proxy="$proxy" https_proxy="$proxy"
if wget --version >/dev/null 2>&1; then
  printf '%s\n' "$url" >"$work/.fig-url"
  WGETRC=$work/.fig-wget wget -nv -t 1 ${wgetFlags} -O - -i "$work/.fig-url" 2>"$work/.fig-log" ||
    fail "wget exited with code $?: $(tail -n 1 "$work/.fig-log")"
else
  ${confidential ? sh`fail "BusyBox's wget would show the headers or the password in the process list. Install curl."` : sh`wget -q ${wgetFlags} -O - "$url"`}
fi`;
  const producer = tempDir ? viaTemporaryFile(fetch, tempDir) : fetch;
  return { producer, stdin: Buffer.from(`${lines.join('\n')}\n`) };
}

function flagsOf(extra: Extra): string[] {
  return Object.entries(extra).flatMap(([flag, value]) => (value === '' ? [flag] : [flag, value]));
}

// The file is removed as soon as it is open, so that nothing can leave it behind.
function viaTemporaryFile(fetch: ShellCommand, directory: string): ShellCommand {
  return sh`spool=$(mktemp ${pathWord(directory)}/fig-deploy.XXXXXXXX) && exec 3>"$spool" 4<"$spool" && rm "$spool" || exit
(${fetch}
) >&3 && cat <&4`;
}
