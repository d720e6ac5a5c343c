import type { TestHost } from '../support/index.ts';

// Model-written from reading the programs' source: only the options, prompts and messages that matter here.
const PROGRAMS = {
  uname: 'echo FreeBSD',
  // -s takes no value, and -m runs the caller's shell in the caller's environment.
  su: `while getopts flmsc: option; do [ $option != m ] || mine=1; done
shift $((OPTIND - 1))
user=$1
shift
id -u "$user" >/dev/null 2>&1 || { echo "su: unknown login: $user" >&2; exit 1; }
[ "$mine" ] || exec /usr/bin/su "$user" "$@"
exec setpriv --reuid "$user" --regid "$(id -g "$user")" --init-groups "$SHELL" "$@"`,
  doas: `[ "$1" != -n ] || { echo 'doas: Authorization required' >&2; exit 1; }
stty -echo </dev/tty
printf Password: >/dev/tty
IFS= read -r given </dev/tty
[ "$given" = "$(cat /etc/freebsd-password)" ] || { echo 'doas: authentication failed' >&2; exit 1; }
exec /usr/bin/sudo "$@"`,
};

/** Puts programs that behave as FreeBSD's first in the PATH of these users, whose login also prints a false prompt. */
export async function installFreeBsdStandIns(host: TestHost, users: string[]): Promise<void> {
  for (const [name, script] of Object.entries(PROGRAMS)) await host.write(`/opt/bsd/${name}`, `#!/bin/sh\n${script}\n`);
  const profile = 'PATH=/opt/bsd:$PATH; printf "Password: " >&2; sleep 0.1';
  await host.sh(`chmod +x /opt/bsd/*; ${users.map((user) => `echo '${profile}' >~${user}/.bashrc`).join('; ')}`);
}
