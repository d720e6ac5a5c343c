import type { TestHost } from '../support/index.ts';

/** Records the arguments with which programs in /usr/bin are started, as a process list would show them. */
export async function spyOn(host: TestHost, ...programs: string[]): Promise<() => Promise<string>> {
  for (const program of programs)
    await host.write(
      `/usr/local/bin/${program}`,
      `#!/bin/sh\necho "$*" >>/run/arguments\nexec /usr/bin/${program} "$@"\n`,
    );
  await host.sh(`install -m 666 /dev/null /run/arguments; cd /usr/local/bin; chmod +x ${programs.join(' ')}`);
  return () => host.sh('cat /run/arguments');
}

/** Meanwhile, a program exits with 0 and does nothing if its arguments or its stdin match the pattern. */
export async function ignoring(
  host: TestHost,
  program: string,
  pattern: string,
  use: () => Promise<void>,
): Promise<void> {
  const path = `/usr/local/sbin/${program}`;
  await host.write(
    path,
    `#!/bin/sh
input=$(cat)
! printf '%s\\n' "$*" "$input" | grep -qE '${pattern}' || exit 0
printf '%s\\n' "$input" | PATH=/usr/bin:/usr/sbin ${program} "$@"
`,
  );
  await host.sh(['chmod', '755', path]);
  await use().finally(() => host.sh(['rm', path]));
}
